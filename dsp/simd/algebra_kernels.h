/* Operations on vectors of doubles, of any length and alignment. */
#pragma once

#include "dsp/simd/isa.h"

#include <stddef.h>

/* (u, v) becomes (uu u + uv v, vu u + vv v). */
typedef struct {
    double uu, uv, vu, vv;
} Plane;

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

    /* Applies the plane to each pair (u[i - shift], v[i]), and writes it to (u[i], v[i]). */
    void (*transform)(double* u, size_t shift, double* v, const Plane* plane, size_t length);

    /* The rotations that take each (sqrt(before), leg) to (sqrt(after), 0), where
     * after = before + leg^2. */
    void (*rotations)(const double* before, const double* leg, const double* after, double* cosine,
                      double* sine, size_t length);
} AlgebraKernels;

ISA_DECLARE(AlgebraKernels, algebra_kernels)
