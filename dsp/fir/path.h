/* Everything that the canceller has learned: what a session stores, and a warm start begins from.
 */
#pragma once

#include "dsp/base/bounds.h"

/* Coefficients of the loudspeaker's curve, per reference. All zero is a linear loudspeaker. */
enum {
    CURVE_TERMS = 16
};

/* estimate[p](n) = sum over r and k of taps[p][r][k] curve(reference[r])(n - delay - k),
 * where n counts frames of the primary as it arrives, before any lookahead. */
typedef struct {
    double rate;     /* Hz */
    double delay;    /* frames; fractional under drift, negative under lookahead */
    double drift;    /* change of `delay` per frame */
    uint32_t length; /* taps in use, 0..MAX_ORDER; 0 when nothing is learned */
    float* taps[MAX_STAGE_CHANNELS]
               [MAX_STAGE_CHANNELS];        /* [primary][reference][length], not owned */
    float curve[MAX_CHANNELS][CURVE_TERMS]; /* [reference] */
} Path;
