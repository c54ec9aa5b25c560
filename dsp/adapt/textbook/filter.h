/* The interface of the time-domain filters.
 *
 * A filter has N = M C weights for each primary: M taps for each of C references, interleaved as in
 * a Frame. The primaries share all that depends on the references alone.
 *
 * The fast forms need a regressor that moves on by one sample at a time. They take a frame's C
 * samples in turn, as C phases of one interleaved signal, and keep their predictors for each phase.
 * That is exact: it is the block shift structure, one column at a time. */
#pragma once

#include "dsp/adapt/textbook/frame.h"
#include "dsp/adapt/textbook/ladder.h"
#include "dsp/adapt/textbook/matrix_kernels.h"
#include "dsp/base/settings.h"
#include "dsp/base/simd/algebra_kernels.h"

enum {
    MAX_CAP = 16384
};

/* The least memory that any form runs with, in frames for each weight. Below it, the taper of the
 * prior outgrows the data. */
#define TEXTBOOK_MEMORY 0.25

/* The power of a reference at -26 dBFS, which the tuning is meant for. */
#define NOMINAL_POWER 0.0025

typedef struct {
    Isa isa;
    const AlgebraKernels* algebra;
    uint32_t references; /* C */
    uint32_t primaries;
    uint32_t order; /* M */
    uint32_t size;  /* N */

    bool protect;
    bool broke; /* the recursion has, and is yet to start again */

    /* These may change between frames. */
    double lambda;
    double step;     /* mu */
    double delta;    /* regularization */
    double power;    /* that the references are taken to have */
    double loudness; /* the recent peak of x'x under protection, and otherwise 0 */

    double* weights[MAX_CHANNELS]; /* w, [N], which is w-bar at the start */
    void* state;                   /* the algorithm's own, aligned for any vector */
} Filter;

typedef struct {
    uint32_t cap[MAX_CHANNELS]; /* the largest M, for one reference and for two */
    size_t state_bytes;
    bool forgets;            /* whether lambda has a part in it */
    uint32_t longest_memory; /* the cap on 1 / (1 - lambda), in frames; 0 for none */

    /* Fills the state. `x` is the regressor of the frame before the first. */
    void (*start)(Filter* filter, const double* x);

    /* Learns from one frame. Returns false if rounding has broken the recursion. */
    bool (*step)(Filter* filter, Frame* frame);

    /* In place of `step`, for a form that is quicker on several frames. */
    void (*run)(Filter* filter, Frame frames[], uint32_t count);

    /* For a form that does not keep `weights` up to date: brings them there. */
    void (*solve)(Filter* filter);

    /* For a form whose last update waits for the next frame: adds it to a copy of the weights.
     * `x` is the regressor of the last frame. */
    void (*complete)(const Filter* filter, const double* x, double* const copy[]);

    /* For a form that has no weights: copies out its coefficients. Such a form starts from zero,
     * and learns what w-bar leaves of the primaries. */
    void (*describe)(Filter* filter, Ladder* ladder);
} FilterType;

extern const FilterType rls_filter, qrd_rls_filter, qrd_lattice_filter, lattice_filter,
    fast_qr_filter, ftf_filter, fast_array_filter, kalman_filter, affine_projection_filter,
    nlms_filter, lms_filter, sliding_window_filter;

/* `algorithm` is not the subband engine. */
const FilterType* filter_type(Algorithm algorithm);

/* Writes each primary's a priori estimate, then w += scale (d - w'x) gain. */
void filter_correct(Filter* filter, Frame* frame, double scale, const double* gain);

/* Solves R w = z for each primary's weights, from the rows of [R z]. */
void filter_back_substitute(Filter* filter, Row* factor);

/* The nearest lambda that an algorithm runs with: its memory is at least `least` frames for each
 * of its weights, and within its cap. */
double filter_lambda(const FilterType* type, double lambda, uint32_t weights, double least);

/* The frames of digital silence that a recursion is given, before the rest are left out. */
double filter_patience(uint32_t order, double lambda);

/* The energy that the fast forms begin with at a place in a phase's regressor: delta / lambda^(k+1)
 * for a sample k frames old. This taper gives the prior the shift structure of the data. */
double filter_prior(const Filter* filter, uint32_t place, uint32_t phase);

/* The delta of the normalised forms. It holds a share of the loudness, so that they take no large
 * steps in a pause of the reference. */
static inline double filter_floor(const Filter* filter)
{
    static const double PAUSE_SHARE = 0.03; /* -15 dB */
    return filter->delta + PAUSE_SHARE * filter->loudness;
}

/* The regressor of a phase, with N + 1 samples. */
static inline const double* filter_phase(const Filter* filter, const Frame* frame, uint32_t phase)
{
    return frame->x + (filter->references - 1 - phase);
}
