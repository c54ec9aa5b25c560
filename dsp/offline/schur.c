/* The generalised Schur algorithm (Sayed and Kailath, 1992), on R with a border:
 *
 *   T = [R I]      T - (Z + Z) T (Z + Z)' = G J G'      Z shifts down by C
 *       [I 0]
 *
 * G has C positive and C + 1 negative columns. Step i rotates row i of G into the first column,
 * which then holds column i of the Cholesky factor L over column i of L^-T. The one takes a step of
 * forward substitution, and the other adds that step's share to w, so neither factor is stored. */
#include "dsp/offline/schur.h"

#include "dsp/base/numbers.h"
#include "dsp/base/simd/algebra_kernels.h"

#include <string.h>

Schur schur_make(Arena* arena, uint32_t size, uint32_t block, uint32_t sides)
{
    Schur schur = {.size = size, .block = block, .sides = sides};
    schur.last = ARENA_NEW(arena, double, size);
    for (uint32_t c = 0; c < block; ++c) {
        schur.border[c] = ARENA_NEW(arena, double, size);
    }
    for (uint32_t s = 0; s < sides; ++s) {
        schur.right[s] = ARENA_NEW(arena, double, size);
        schur.solution[s] = ARENA_NEW(arena, double, size);
    }
    for (uint32_t c = 0; c <= 2 * block; ++c) {
        schur.generator[c] = ARENA_NEW(arena, double, 2 * size);
    }
    return schur;
}

/* The positive columns are the first C columns of the Cholesky factor of T. The negative ones are
 * the same without their first C rows, and Z u. */
static bool make_generator(Schur* schur, const AlgebraKernels* algebra)
{
    const size_t size = schur->size;
    const size_t block = schur->block;
    for (size_t c = 0; c < block; ++c) {
        double* column = schur->generator[c];
        memcpy(column, schur->border[c], size * sizeof(double));
        column[size + c] = 1;
        for (size_t k = 0; k < c; ++k) {
            algebra->add_scaled(column, -schur->generator[k][c], schur->generator[k], 2 * size);
        }
        if (!(column[c] > 0)) {
            return false;
        }
        const double scale = 1 / sqrt(column[c]);
        for (size_t i = 0; i < 2 * size; ++i) {
            column[i] *= scale;
            schur->generator[block + c][i] = i < block ? 0 : column[i];
        }
    }
    memcpy(schur->generator[2 * block] + block, schur->last, (size - block) * sizeof(double));
    return true;
}

/* Rows before i are spent, and the lower half has not filled beyond row i + C. */
static void apply(Schur* schur, const AlgebraKernels* algebra, uint32_t i, uint32_t kept,
                  uint32_t cleared, Plane plane)
{
    const uint32_t rows = schur->size - i + min_u32(i + schur->block, schur->size);
    algebra->transform(schur->generator[kept] + i, schur->generator[cleared] + i, &plane, rows);
}

/* Gathers row i of columns [first, end) into the first of them, by Givens rotations. */
static void gather(Schur* schur, const AlgebraKernels* algebra, uint32_t i, uint32_t first,
                   uint32_t end)
{
    for (uint32_t c = first + 1; c < end; ++c) {
        const double length = hypot(schur->generator[first][i], schur->generator[c][i]);
        if (length > 0) {
            const double cosine = schur->generator[first][i] / length;
            const double sine = schur->generator[c][i] / length;
            apply(schur, algebra, i, first, c, (Plane){cosine, sine, -sine, cosine});
        }
    }
}

static bool reduce_row(Schur* schur, const AlgebraKernels* algebra, uint32_t i)
{
    const uint32_t negative = schur->block;
    gather(schur, algebra, i, 0, negative);
    gather(schur, algebra, i, negative, 2 * negative + 1);
    const double rho = schur->generator[negative][i] / schur->generator[0][i];
    if (!(fabs(rho) < 1)) {
        return false;
    }
    const double scale = 1 / sqrt((1 - rho) * (1 + rho));
    apply(schur, algebra, i, 0, negative, (Plane){scale, -rho * scale, -rho * scale, scale});
    return true;
}

static void substitute(Schur* schur, const AlgebraKernels* algebra, uint32_t i)
{
    const double* column = schur->generator[0];
    for (uint32_t s = 0; s < schur->sides; ++s) {
        const double share = schur->right[s][i] / column[i];
        algebra->add_scaled(schur->right[s] + i, -share, column + i, schur->size - i);
        algebra->add_scaled(schur->solution[s], share, column + schur->size, i + 1);
        schur->explained[s] += share * share;
    }
}

static void shift_down(double* rows, uint32_t count, uint32_t by)
{
    by = min_u32(by, count);
    memmove(rows + by, rows, (count - by) * sizeof(double));
    memset(rows, 0, by * sizeof(double));
}

bool schur_solve(Schur* schur)
{
    const AlgebraKernels* algebra = algebra_kernels(isa_select());
    const uint32_t size = schur->size;
    if (!make_generator(schur, algebra)) {
        return false;
    }
    for (uint32_t i = 0; i < size; ++i) {
        if (!reduce_row(schur, algebra, i)) {
            return false;
        }
        substitute(schur, algebra, i);
        shift_down(schur->generator[0] + i, size - i, schur->block);
        shift_down(schur->generator[0] + size, min_u32(i + 1 + schur->block, size), schur->block);
    }
    return true;
}
