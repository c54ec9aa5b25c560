/* What one step of the bands' recursion takes and gives, for one vector of lanes. rls.h has the
 * step in plain C, and rls_vector.h has it as it runs on vectors. */
#pragma once

#include "dsp/adapt/subband/bands.h"
#include "dsp/adapt/subband/geometry.h"
#include "dsp/base/simd/complex.h"

typedef struct {
    const Bands* bands; /* x, w, P, and each tap's process noise q */
    uint32_t lane;      /* the first of the vector */
    Complexes error;    /* e = d - w'x */
    Floats noise;       /* r */
    Floats growth;      /* 1 / lambda */
    Floats repair;      /* 1, or a little more: a factor on P's diagonal alone */

    uint32_t tap;      /* t, whose prior variance changes */
    Floats prior;      /* from this */
    Floats tightening; /* to this less than that: old / new - 1 */
} RlsStep;

/* A variance under this is none, and has no prior to change. */
#define NO_VARIANCE 1e-25F

/* P is Hermitian. Its lower triangle is stored row by row, one vector of lanes after the other. */
static inline Complexes* covariance_of(const Bands* bands, uint32_t lane)
{
    return (Complexes*)bands->covariance + lane / FLOAT_LANES * triangle(bands->size);
}

static inline Complexes covariance_at(const Complexes* p, uint32_t row, uint32_t column)
{
    return row >= column ? p[triangle(row) + column] : conjugate(p[triangle(column) + row]);
}

/* The share of P(t, t) = `variance` that the change of prior takes away. It is negative if the
 * prior is loosened. */
static inline Floats share_taken(const RlsStep* step, Floats variance)
{
    const Floats delta = step->tightening * variance / max_floats(step->prior, variance + 1e-30F);
    return if_above(variance, all_floats(NO_VARIANCE), delta / (1 + delta), (Floats){0});
}
