/* The O(N^2) steps of the filters that keep a matrix. Every array is aligned to 64 bytes, and zero
 * beyond the size in use. */
#pragma once

#include "dsp/base/simd/isa.h"

#include <stddef.h>

enum {
    MATRIX_SIZE = 256,            /* the largest N */
    STRIP_WIDTH = 32,             /* columns that the widest kernel takes at once */
    ROW_LENGTH = MATRIX_SIZE + 8, /* leaves room for right-hand sides */
};

/* A square matrix, in strips of columns: element (i, j) is [j / STRIP_WIDTH][i][j % STRIP_WIDTH].
 */
typedef double Strip[MATRIX_SIZE][STRIP_WIDTH];

/* A row of an upper triangle. What lies left of the diagonal is rounding error. */
typedef double Row[ROW_LENGTH];

typedef struct {
    /* P -= v v', then product = P x. Elements (i, j) and (j, i) round alike. */
    void (*downdate_and_multiply)(Strip* p, const double* v, const double* x, double* product,
                                  size_t size);

    /* Rotates `row`, which is zero before `first`, into rows first..size-1 of scale R, by one
     * Givens rotation each, across `width` columns. Returns the product of the cosines. */
    double (*absorb)(Row* r, double scale, double* row, size_t first, size_t size, size_t width);

    /* product = R x */
    void (*multiply)(Row* r, const double* x, double* product, size_t size);

    /* Rotates `row` against each row of R by that row's angle, from the last to the first. */
    void (*sweep_up)(Row* r, const double* cosine, const double* sine, double* row, size_t size);
} MatrixKernels;

ISA_DECLARE(MatrixKernels, matrix_kernels)
