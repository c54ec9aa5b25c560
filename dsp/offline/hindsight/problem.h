/* One target and the inputs that may explain it, in bands:
 *
 *   d(t) = gain(t) y(t) + e(t)      y(t) = sum over lags l and inputs c of w(l, c) x_c(t - l)
 *
 * It knows nothing of where the signals come from. A frame's weight is one over its error's
 * power, as in the live engine, but measured from both sides. */
#pragma once

#include "dsp/offline/hindsight/normal_kernels.h"
#include "dsp/offline/hindsight/subbands.h"

enum {
    BLOCK_FRAMES = 96, /* that the kernels take at once, so that they stay in the first cache */
};

typedef struct {
    Work* work;
    const Transforms* transforms;
    const NormalKernels* kernels;
    Range lags; /* that a path may have; every frame in use has the input for them */

    Subbands input;     /* x */
    Subbands target;    /* d */
    Subbands estimate;  /* y */
    RealLanes* weights; /* W, [groups][frames] */
    float* gains;       /* [frames] */
    float thrift;       /* share of the evidence that a fit may skip to save time */
    bool* learns;       /* [frames]; the others weigh nothing */
} Problem;

Problem problem_make(Arena* arena, Work* work, const Transforms* transforms, uint32_t groups,
                     uint32_t frames, uint32_t inputs);

/* The lags that so many inputs leave room for. */
Range problem_lags(const Transforms* transforms, uint32_t inputs);

/* The first few, which hold the direct sound and the early reflections. */
Range problem_early_lags(const Problem* self);

/* Keeps the work to the lowest groups. */
void problem_narrow(Problem* self, uint32_t groups);

/* The same problem, in the bands up to LOW_BANDS_HZ. */
Problem problem_low_bands(const Problem* self);

static inline RealLanes* problem_weights(const Problem* self, uint32_t group, int64_t frame)
{
    return self->weights + (size_t)group * self->target.frames + (size_t)frame;
}

/* The oldest lag comes first, and the inputs of one lag lie side by side. */
Regressors problem_regressors(const Problem* self, uint32_t group, Range frames, Range lags);

/* Weighs the frames by the error that the estimate leaves. With `fresh` the estimate is zero, and
 * quiet frames are not yet trusted: a muted loudspeaker makes them too. */
void problem_weigh(const Problem* self, Range frames, bool fresh);

/* The sum of the weights' logarithms, which is the log likelihood but for a constant. */
double problem_likelihood(const Problem* self, Range frames);

/* What the kernels need of at most BLOCK_FRAMES frames. */
typedef struct {
    RealLanes weights[BLOCK_FRAMES];   /* W gain^2 */
    ComplexLanes errors[BLOCK_FRAMES]; /* W gain e */
} Weighted;

/* Returns false if none of them learns. */
bool problem_weighted(const Problem* self, uint32_t group, Range frames, Weighted* out);
