/* The normal equations of weighted least squares, a band to a lane:
 *
 *   y(t) = sum of w(i) x(t, i)    R(i, j) = sum of W(t) x*(t, i) x(t, j)
 *
 * A matrix is its lower triangle, row by row. */
#pragma once

#include "dsp/base/lanes.h"
#include "dsp/base/simd/isa.h"

/* x(t, i) is x[t stride + i]. */
typedef struct {
    const ComplexLanes* x;
    uint32_t stride, size, frames;
} Regressors;

typedef struct {
    /* Writes y. */
    void (*predict)(const Regressors* rows, const ComplexLanes* w, ComplexLanes* y);

    /* p(i) += sum of x*(t, i) e(t) */
    void (*correlate)(const Regressors* rows, const ComplexLanes* e, ComplexLanes* p);

    /* Adds to R. */
    void (*covary)(const Regressors* rows, const RealLanes* weights, ComplexLanes* matrix);

    /* Replaces R by the Cholesky factor of R + diag(ridge), with its diagonal inverted. */
    void (*factorise)(ComplexLanes* matrix, const float* ridge, uint32_t size);

    /* Replaces p by the solution. */
    void (*solve)(const ComplexLanes* factor, ComplexLanes* p, uint32_t size);

    /* Writes the diagonal of the inverse, which is the variance of w. `row` is scratch, [size]. */
    void (*variances)(const ComplexLanes* factor, ComplexLanes* row, RealLanes* diagonal,
                      uint32_t size);
} NormalKernels;

ISA_DECLARE(NormalKernels, normal_kernels)
