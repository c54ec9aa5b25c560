/* The step of rls.h, with a band to each lane, and with one pass over P in place of four. P is too
 * large for any cache but the last, so each step leaves its two outer products owing, and the next
 * pays them while it forms its own k:
 *
 *   P = (P - u u^H - pull c c^H) / lambda + diag(q)        k = P x*
 *
 * where u = k / sqrt(s), c = P[:, t] / sqrt(P[t, t]), and pull = g P[t, t]. Forgetting touches only
 * a scale: what is stored is P / scale, and u and c are kept over the root of the scale. */
#pragma once

#include "dsp/adapt/subband/rls_step.h"

/* Of the sum of the lanes' scales, at which they are multiplied out. */
static const float LARGEST_SCALES = 1e3F;

/* What the pass needs of one tap, side by side. */
typedef struct {
    Complexes u, c, x;
    Complexes k;
} Operands;

_Static_assert(sizeof(Operands) <= SCRATCH_PER_TAP * sizeof(ComplexLanes), "they fit the scratch");

/* Row i without its diagonal. Adds its mirror image to the k of the taps before, and returns its
 * own part of k(i). `pulled` is c(i) pull. */
static inline Complexes pass_row(Complexes* restrict row, Operands* restrict taps, uint32_t i,
                                 Complexes pulled)
{
    const Complexes u = taps[i].u;
    const Complexes x = taps[i].x;
    Complexes by_re = {0}; /* two sums, to hide the latency of a multiply-add */
    Complexes by_im = {0};
    for (uint32_t j = 0; j < i; ++j) {
        Operands* other = &taps[j];
        const Complexes p = subtract_conjugate_product(
            subtract_conjugate_product(row[j], u, other->u), pulled, other->c);
        row[j] = p;
        by_re = add_times(by_re, p, other->x.re);
        by_im = add_times(by_im, p, other->x.im);
        other->k.re = other->k.re + p.re * x.re - p.im * x.im;
        other->k.im = other->k.im - p.re * x.im - p.im * x.re;
    }
    return (Complexes){by_re.re + by_im.im, by_re.im - by_im.re};
}

/* Returns the scale that is left. */
static Floats bound_scale(const Bands* bands, uint32_t lane, Floats scale)
{
    if (sum_floats(scale) < LARGEST_SCALES) {
        return scale;
    }
    Complexes* p = covariance_of(bands, lane);
    for (uint32_t i = 0; i < triangle(bands->size); ++i) {
        p[i] = times(p[i], scale);
    }
    for (BandTap* tap = bands->taps; tap < bands->taps + bands->size; ++tap) {
        store_complexes(&tap->downdate, lane,
                        times(load_complexes(&tap->downdate, lane), root_floats(scale)));
        store_complexes(&tap->column, lane,
                        times(load_complexes(&tap->column, lane), root_floats(scale)));
    }
    return all_floats(1);
}

static void pass(const RlsStep* step, Floats scale, Operands* taps)
{
    const Bands* bands = step->bands;
    const uint32_t lane = step->lane;
    const Floats inverse = 1 / scale;
    const Floats repair = step->repair;
    const Floats pull = load_reals(&bands->state->pull, lane);
    Complexes* row = covariance_of(bands, lane);
    for (uint32_t i = 0; i < bands->size; row += ++i) {
        BandTap* tap = &bands->taps[i];
        Operands* own = &taps[i];
        own->u = load_complexes(&tap->downdate, lane);
        own->c = load_complexes(&tap->column, lane);
        own->x = load_complexes(bands->input + i, lane);
        const Complexes pulled = times(own->c, pull);
        const Complexes k = pass_row(row, taps, i, pulled);
        const Floats left = row[i].re - power(own->u) - correlation(pulled, own->c);
        row[i].re =
            max_floats(left, (Floats){0}) * repair + load_reals(&tap->variance, lane) * inverse;
        store_reals(&tap->variance, lane, row[i].re * scale);
        own->k = add_times(k, conjugate(own->x), row[i].re);
    }
}

/* Both measurements, the signal's and the prior's. They reach w now, and P in the next pass. All is
 * over the scale, r too. */
static void measure(const RlsStep* step, Floats scale, const Operands* taps, Floats doubt)
{
    const Bands* bands = step->bands;
    const uint32_t lane = step->lane;
    const Floats zero = {0};
    const Floats inverse = if_above(doubt, zero, 1 / (step->noise / scale + doubt), zero);
    const Floats root_inverse = root_floats(inverse);
    const Complexes scaled_error = times(step->error, inverse);

    const uint32_t t = step->tap;
    const Complexes* p = covariance_of(bands, lane);
    const Complexes ut = times(taps[t].k, root_inverse);
    const Floats variance = max_floats(covariance_at(p, t, t).re - power(ut), zero) + 1e-30F;
    const Floats pull = share_taken(step, variance * scale);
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
    const Bands* bands = step->bands;
    Operands* taps = (Operands*)bands->scratch;
    const Floats scale = bound_scale(
        bands, step->lane, (1 + load_reals(&bands->state->excess, step->lane)) * step->growth);
    store_reals(&bands->state->excess, step->lane, scale - 1);
    pass(step, scale, taps);
    Floats doubt = {0};
    for (uint32_t i = 0; i < bands->size; ++i) {
        doubt += correlation(taps[i].x, conjugate(taps[i].k));
    }
    measure(step, scale, taps, doubt);
    return doubt * scale;
}
