/* The one pass that a hop makes over P, which is too large for any cache but the last:
 *
 *   P = growth (P - u u^H - pull c c^H) + diag(added)        k = P x*
 *
 * It pays what the last hop left owing while it forms this hop's k. P is Hermitian. Its lower
 * triangle is stored row by row, one vector of lanes after the other. */
#pragma once

#include "dsp/adapt/subband/bands.h"
#include "dsp/adapt/subband/geometry.h"
#include "dsp/base/simd/complex.h"

static inline Complexes* covariance_of(const Bands* bands, uint32_t lane)
{
    return (Complexes*)bands->covariance + lane / FLOAT_LANES * triangle(bands->size);
}

static inline Complexes covariance_at(const Complexes* p, uint32_t row, uint32_t column)
{
    return row >= column ? p[triangle(row) + column] : conjugate(p[triangle(column) + row]);
}

/* What the pass needs of one tap, side by side. */
typedef struct {
    Complexes u, c, x; /* u is scaled by the root of the growth */
    Complexes k;
} Operands;

/* Row i without its diagonal. Adds its mirror image to the k of the taps before, and returns its
 * own part of k(i). `pulled` is c(i) pull growth. */
static inline Complexes covariance_row(Complexes* restrict row, Operands* restrict taps, uint32_t i,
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
