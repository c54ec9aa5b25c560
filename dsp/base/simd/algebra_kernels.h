/* Operations on vectors of doubles, of any length and alignment. */
#pragma once

#include "dsp/base/simd/isa.h"

#include <stddef.h>

/* (u, v) becomes (uu u + uv v, vu u + vv v). */
typedef struct {
    double uu, uv, vu, vv;
} Plane;

typedef struct {
    size_t count; /* 2 or 3 */
    double* columns[3];
    Plane planes[3];
} Cascade;

static inline void plane_apply(const Plane* plane, double* u, double* v)
{
    const double first = *u;
    *u = plane->uu * first + plane->uv * *v;
    *v = plane->vu * first + plane->vv * *v;
}

typedef struct {
    /* u'x */
    double (*dot)(const double* u, const double* x, size_t length);

    /* u'x and v'x in one pass. */
    void (*dot_pair)(const double* u, const double* v, const double* x, size_t length,
                     double sums[2]);

    /* w += scale u */
    void (*add_scaled)(double* w, double scale, const double* u, size_t length);

    /* w += scale u, then w'x, in one pass. */
    double (*add_and_dot)(double* w, double scale, const double* u, const double* x, size_t length);

    /* Applies the plane to each pair (u[i], v[i]). */
    void (*transform)(double* u, double* v, const Plane* plane, size_t length);

    /* Sets u[i] to u[i - 1], transforms u with each column in turn, and returns u'x, in one pass.
     */
    double (*cascade)(double* u, const Cascade* steps, const double* x, size_t length);

    /* The rotations that take each (sqrt(before), leg) to (sqrt(after), 0), where
     * after = before + leg^2. */
    void (*rotations)(const double* before, const double* leg, const double* after, double* cosine,
                      double* sine, size_t length);
} AlgebraKernels;

ISA_DECLARE(AlgebraKernels, algebra_kernels)
