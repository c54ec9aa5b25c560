/* Weighted RLS in its Kalman form, for one band of M complex taps. Cost 9 M^2 multiply-adds per
 * hop.
 *
 *   P = P / lambda + diag(q)                           forget, and allow for a path that moves
 *   k = P x*          s = r + x'k
 *   w = w + k e / s   P = P - k k^H / s                measure the signal
 *
 * This is RLS on the cost sum of lambda^age |e|^2 / r, by the correspondence in Sayed and Kailath,
 * "A state-space approach to adaptive RLS filtering" (1994). With r the band's own recent error
 * power, it is the state-space echo canceller of Enzner and Vary, "Frequency-domain adaptive Kalman
 * filter for acoustic echo control in hands-free telephones" (2006), but with a full P along the
 * taps.
 *
 * The prior is learned too (cycle_kernels.c), and P must follow it. To raise the precision of tap
 * t's prior by delta is to measure w[t] = 0 with that precision. Each hop does so for one tap in
 * turn:
 *
 *   c = P[:, t]       g = delta / (1 + delta P[t, t])
 *   w = w - g c w[t]  P = P - g c c^H                  measure the prior
 *
 * This file is the plain C build's step, which every vector build is tested against. */
#pragma once

#include "dsp/adapt/subband/rls_step.h"

static void predict(const RlsStep* step, Complexes* p)
{
    for (uint32_t i = 0; i < step->bands->size; p += ++i) {
        BandTap* tap = &step->bands->taps[i];
        for (uint32_t j = 0; j < i; ++j) {
            p[j] = times(p[j], step->growth);
        }
        p[i].re =
            max_floats(p[i].re * step->growth, 0) * step->repair + tap->variance.at[step->lane];
        tap->variance.at[step->lane] = p[i].re;
    }
}

/* w += gain k e, and P -= gain k k^H */
static void measure(const RlsStep* step, Complexes* p, const Complexes k[], Complexes e, float gain)
{
    for (uint32_t i = 0; i < step->bands->size; p += ++i) {
        ComplexLanes* w = &step->bands->taps[i].weight;
        const Complexes scaled = times(k[i], gain);
        store_complexes(w, step->lane, add_product(load_complexes(w, step->lane), scaled, e));
        for (uint32_t j = 0; j <= i; ++j) {
            p[j] = subtract_conjugate_product(p[j], scaled, k[j]);
        }
        p[i].im = 0;
    }
}

/* Takes q in each tap's `variance`, and leaves there P's diagonal before the measurements. Returns
 * x'P x*. */
static float rls_step(const RlsStep* step)
{
    const Bands* bands = step->bands;
    Complexes* p = covariance_of(bands, step->lane);
    Complexes* k = (Complexes*)bands->scratch;
    predict(step, p);

    float doubt = 0;
    for (uint32_t i = 0; i < bands->size; ++i) {
        k[i] = (Complexes){0};
        for (uint32_t j = 0; j < bands->size; ++j) {
            k[i] = add_conjugate_product(k[i], covariance_at(p, i, j),
                                         load_complexes(bands->input + j, step->lane));
        }
        doubt += correlation(load_complexes(bands->input + i, step->lane), conjugate(k[i]));
    }
    measure(step, p, k, step->error, doubt > 0 ? 1 / (step->noise + doubt) : 0);

    const uint32_t t = step->tap;
    const float variance = max_floats(covariance_at(p, t, t).re, 0) + 1e-30F;
    for (uint32_t i = 0; i < bands->size; ++i) {
        k[i] = covariance_at(p, i, t);
    }
    const Complexes wt = load_complexes(&bands->taps[t].weight, step->lane);
    measure(step, p, k, times(wt, -1), share_taken(step, variance) / variance);
    return doubt;
}
