/* Solves R w = b in O(N^2) time and O(N) memory, for a positive definite R that is constant along
 * its block diagonals but for a term of rank one:
 *
 *   R(i + C, j + C) = R(i, j) - u(i) u(j) */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/bounds.h"

typedef struct {
    uint32_t size;                /* N, a multiple of C */
    uint32_t block;               /* C, 1..MAX_CHANNELS */
    uint32_t sides;               /* right-hand sides, 1..MAX_CHANNELS */
    double* border[MAX_CHANNELS]; /* the first C columns of R */
    double* last;                 /* u */
    double* right[MAX_CHANNELS];  /* b, which the solver destroys */

    double* solution[MAX_CHANNELS]; /* w */
    double explained[MAX_CHANNELS]; /* b'w */

    double* generator[2 * MAX_CHANNELS + 1]; /* [2 N] each */
} Schur;

/* Takes the arrays, zeroed, for the caller to fill. */
Schur schur_make(Arena* arena, uint32_t size, uint32_t block, uint32_t sides);

/* Returns false if R is not positive definite to working precision. Call it once. */
bool schur_solve(Schur* schur);
