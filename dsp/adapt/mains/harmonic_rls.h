/* The hum's waveform: for each harmonic, weighted RLS on one complex weight, in its Kalman form.
 *
 *   e = x - w        P = P + q |w|^2        k = P / (P + r)        w = w + k e        P = P - k P
 *
 * As in the bands of the echo job, r is the error's own recent power. So w is learned in the gaps
 * of whatever else is there, and a note that lands on a harmonic gets next to no weight. */
#pragma once

#include "dsp/adapt/mains/cycles.h"

typedef struct {
    double variance;        /* P */
    double noise;           /* r */
    double heard;           /* the same of x */
    double complex error;   /* e */
    double complex bearing; /* the mean of e's direction */
    double steady_s;        /* for which that has held */
} HarmonicState;

typedef struct {
    Harmonics weights; /* w */
    HarmonicState states[HUM_HARMONICS];
} HarmonicRls;

/* Takes the errors of a cycle's harmonics. Returns the benefit of subtracting: each harmonic adds
 * a half if it is there as its weight has it, -1 if it is absent, and little if it is covered. */
double harmonic_rls_compare(HarmonicRls* self, const Harmonics* heard);

/* Learns from those errors. */
void harmonic_rls_learn(HarmonicRls* self, double seconds);

/* The weights, without those that are no more than their own uncertainty. */
Harmonics harmonic_rls_estimate(const HarmonicRls* self);

/* The noise in one cycle's error. The windows overlap, so each tells less than it seems to. */
static inline double harmonic_noise(const HarmonicState* state)
{
    return state->noise * WINDOW_CYCLES / 2 + 1e-24;
}
