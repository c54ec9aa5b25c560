/* The causal filter that comes nearest to one that is not, for an input of a known spectrum:
 *
 *   W = [H M]+ / M        |M|^2 is the spectrum, M has minimum phase, and [ ]+ keeps lags above 0
 *
 * It is the solution in Wiener, "Extrapolation, interpolation, and smoothing of stationary time
 * series" (1949). Merely cutting off H's early taps would spread their error over all frequencies,
 * the input's loudest too. This puts in their place what the input's past predicts of its future. M
 * comes from the folded cepstrum. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/fft.h"

enum {
    WIENER_HOPF_SPANS = 4, /* the transform's size, in leads */
};

typedef struct {
    uint32_t lead;  /* H's taps before lag 0; a power of two */
    float* samples; /* [size] */
    Complex* bins;  /* [size / 2 + 1] */
} WienerHopf;

WienerHopf wiener_hopf_make(Arena* arena, uint32_t lead);

/* Room for an M. */
Complex* wiener_hopf_new_factor(const WienerHopf* self, Arena* arena);

/* Finds M from `count` + 1 positive powers, evenly spaced from 0 Hz to half the rate. `count` is a
 * power of two, and at most the lead. */
void wiener_hopf_factor(const WienerHopf* self, const float* powers, uint32_t count,
                        Complex* factor);

/* Turns H, in `taps[-lead, length)`, into W. That leaves the taps before lag 0 as they are. */
void wiener_hopf_solve(const WienerHopf* self, const Complex* factor, float* taps, uint32_t length);
