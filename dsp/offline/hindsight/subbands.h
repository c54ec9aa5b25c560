/* Long signals in the bands of the live engine's filter bank, and the way back to samples.
 * Band frame t is centred on sample t R, where R is the hop. */
#pragma once

#include "dsp/adapt/subband/bank.h"
#include "dsp/offline/frames.h"
#include "dsp/offline/work.h"

enum {
    ANALYSIS_REACH = ANALYSIS_HOPS / 2, /* hops to each side of a frame's centre */
    SYNTHESIS_REACH = 10,
    LONGEST_HOP = 4096,
    HIGHEST_HZ = 24000,  /* above it a recording stays as it is */
    LOW_BANDS_HZ = 5900, /* they hold most of the evidence for what all bands have in common */
};

/* Groups lie one after another, so that the past of a frame is one array. */
typedef struct {
    ComplexLanes* at; /* [groups][frames][channels] */
    uint32_t groups, frames, channels;
} Subbands;

Subbands subbands_make(Arena* arena, uint32_t groups, uint32_t frames, uint32_t channels);

static inline ComplexLanes* subbands_at(const Subbands* self, uint32_t group, int64_t frame)
{
    return self->at + ((size_t)group * self->frames + (size_t)frame) * self->channels;
}

/* to = a + factor b, during `frames` of signals that have one channel. Any may be the same. */
void subbands_add(Work* work, const Subbands* to, const Subbands* a, float factor,
                  const Subbands* b, Range frames);

/* The transforms, with scratch space for each thread. */
typedef struct {
    Geometry geometry; /* only its hop, and its groups */
    double hop_s;
    Bank banks[MAX_THREADS];
    ComplexLanes* bins[MAX_THREADS];
    const float* synthesis; /* window */
} Transforms;

Transforms transforms_make(Arena* arena, const Work* work, double rate);

/* The groups that hold the frequencies up to `hertz`. */
uint32_t transforms_groups(const Transforms* self, double hertz);

/* The band frames that last `seconds`. */
static inline int32_t transforms_frames(const Transforms* self, double seconds)
{
    return (int32_t)(seconds / self->hop_s + 0.5);
}

/* The samples that the analysis of some band frames reads. */
static inline Range transforms_window(const Transforms* self, Range frames)
{
    const int64_t hop = self->geometry.hop;
    return (Range){(frames.first - ANALYSIS_REACH) * hop, (frames.end - 1 + ANALYSIS_REACH) * hop};
}

/* Fills `frames` of one channel, from the samples of their transforms_window(). */
void transforms_analyse(const Transforms* self, uint32_t thread, const float* samples,
                        const Subbands* to, Range frames, uint32_t channel);

/* Writes the samples of `hops`, from the band frames in `frames` times their gains, if any. */
void transforms_synthesise(const Transforms* self, uint32_t thread, const Subbands* from,
                           const float* gains, Range frames, Range hops, float* samples);
