/* Learns a loudspeaker's curve, for the path as it stands, by exponentially weighted least squares.
 *
 * With Z[k] the echo of ramp k, and B the echo of the bend f(x) - x that was in use,
 *
 *   E + B = sum over k of c[k] Z[k]
 *
 * in every bin of every spectrum. Z and B are only estimates, from the path's first hops. That
 * slows the fit a little, but E is the true error, and so the fit comes to rest in the right place.
 */
#pragma once

#include "dsp/base/comparison.h"
#include "dsp/fir/path.h"

enum {
    CURVE_ROWS = 8,                  /* hops of the path */
    CURVE_SIGNALS = CURVE_TERMS + 1, /* the ramps, and then the bend */
};

typedef struct {
    const Stft* stft;
    float* samples;                               /* one window */
    StftFrame path[CURVE_ROWS];                   /* H, each row renewed in its turn */
    StftFrame signals[CURVE_SIGNALS][CURVE_ROWS]; /* newest first */
    double normal[CURVE_SIGNALS][CURVE_TERMS];    /* the normal equations, right side last */
    uint32_t turn;
} CurveFit;

/* What one hop brings. The signals end at the pointers. */
typedef struct {
    const float* straight; /* x, at the path's delay */
    const float* bent;     /* f(x), likewise */
    const Comparison* comparison;
    float* taps;
    uint32_t length;
} CurveSamples;

CurveFit* curve_fit_new(Arena* arena, const Stft* stft);

/* Begins afresh, with `c` as the prior. */
void curve_fit_start(CurveFit* fit, const float c[CURVE_TERMS]);

/* Once a hop. Writes the best `c` so far. */
void curve_fit_learn(CurveFit* fit, const CurveSamples* samples, float c[CURVE_TERMS]);
