/* The step of rls.h, with a band to each lane, and with one pass over P in place of four. P is too
 * large for any cache but the last, so each step leaves its two outer products owing, and the next
 * pays them while it forms its own k:
 *
 *   P = (P - u u^H - pull c c^H) / lambda + diag(q)        k = P x*
 *
 * where u = k / sqrt(s), c = P[:, t] / sqrt(P[t, t]), and pull = g P[t, t]. */
#pragma once

#include "dsp/adapt/subband/rls_step.h"

/* What the pass needs of one tap, side by side. */
typedef struct {
    Complexes u, c, x; /* u is scaled by the root of the growth */
    Complexes k;
} Operands;

_Static_assert(sizeof(Operands) <= SCRATCH_PER_TAP * sizeof(ComplexLanes), "they fit the scratch");

/* Row i without its diagonal. Adds its mirror image to the k of the taps before, and returns its
 * own part of k(i). `pulled` is c(i) pull growth. */
static inline Complexes pass_row(Complexes* restrict row, Operands* restrict taps, uint32_t i,
                                 Floats growth, Complexes pulled)
{
    const Complexes u = taps[i].u;
    const Complexes x = taps[i].x;
    Complexes by_re = {0}; /* two sums, to hide the latency of a multiply-add */
    Complexes by_im = {0};
    for (uint32_t j = 0; j < i; ++j) {
        Operands* other = &taps[j];
        const Complexes p = subtract_conjugate_product(
            subtract_conjugate_product(times(row[j], growth), u, other->u), pulled, other->c);
        row[j] = p;
        by_re = add_times(by_re, p, other->x.re);
        by_im = add_times(by_im, p, other->x.im);
        other->k.re = other->k.re + p.re * x.re - p.im * x.im;
        other->k.im = other->k.im - p.re * x.im - p.im * x.re;
    }
    return (Complexes){by_re.re + by_im.im, by_re.im - by_im.re};
}

static void pass(const RlsStep* step, Operands* taps)
{
    const Bands* bands = step->bands;
    const uint32_t lane = step->lane;
    const Floats growth = step->growth;
    const Floats root_growth = root_floats(growth);
    const Floats pull = load_reals(&bands->state->pull, lane) * growth;
    Complexes* row = covariance_of(bands, lane);
    for (uint32_t i = 0; i < bands->size; row += ++i) {
        BandTap* tap = &bands->taps[i];
        Operands* own = &taps[i];
        own->u = times(load_complexes(&tap->downdate, lane), root_growth);
        own->c = load_complexes(&tap->column, lane);
        own->x = load_complexes(bands->input + i, lane);
        const Complexes pulled = times(own->c, pull);
        const Complexes k = pass_row(row, taps, i, growth, pulled);
        const Floats left = row[i].re * growth - power(own->u) - correlation(pulled, own->c);
        row[i].re = max_floats(left, (Floats){0}) * step->repair + load_reals(&tap->variance, lane);
        store_reals(&tap->variance, lane, row[i].re);
        own->k = add_times(k, conjugate(own->x), row[i].re);
    }
}

/* Both measurements, the signal's and the prior's. They reach w now, and P in the next pass. */
static void measure(const RlsStep* step, const Operands* taps, Floats doubt)
{
    const Bands* bands = step->bands;
    const uint32_t lane = step->lane;
    const Floats zero = {0};
    const Floats inverse = if_above(doubt, zero, 1 / (step->noise + doubt), zero);
    const Floats root_inverse = root_floats(inverse);
    const Complexes scaled_error = times(step->error, inverse);

    const uint32_t t = step->tap;
    const Complexes* p = covariance_of(bands, lane);
    const Complexes ut = times(taps[t].k, root_inverse);
    const Floats variance = max_floats(covariance_at(p, t, t).re - power(ut), zero) + 1e-30F;
    const Floats pull = share_taken(step, variance);
    const Floats unit =
        if_above(variance, all_floats(NO_VARIANCE), 1 / root_floats(variance), zero);
    const Complexes wt =
        add_product(load_complexes(&bands->taps[t].weight, lane), taps[t].k, scaled_error);
    const Complexes shrink = times(wt, -pull * unit);
    store_reals(&bands->state->pull, lane, pull);

    for (uint32_t i = 0; i < bands->size; ++i) {
        BandTap* tap = &bands->taps[i];
        const Complexes u = times(taps[i].k, root_inverse);
        const Complexes c = times(subtract_conjugate_product(covariance_at(p, i, t), u, ut), unit);
        const Complexes w =
            add_product(load_complexes(&tap->weight, lane), taps[i].k, scaled_error);
        store_complexes(&tap->weight, lane, add_product(w, c, shrink));
        store_complexes(&tap->downdate, lane, u);
        store_complexes(&tap->column, lane, c);
    }
}

static Floats rls_step(const RlsStep* step)
{
    Operands* taps = (Operands*)step->bands->scratch;
    pass(step, taps);
    Floats doubt = {0};
    for (uint32_t i = 0; i < step->bands->size; ++i) {
        doubt += correlation(taps[i].x, conjugate(taps[i].k));
    }
    measure(step, taps, doubt);
    return doubt;
}
