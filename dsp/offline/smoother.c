#include "dsp/offline/smoother.h"

#include "dsp/base/numbers.h"

#include <string.h>

/* The stiffnesses that are tried, relative to the mean of H's diagonal. The last keeps a thousand
 * points in line, and leaves a double some digits. */
static const double SLACKEST = 1e-3;
static const double STIFFER = 4;
static const int STIFFNESSES = 22;

/* Relative likewise. It decides what neither evidence nor stiffness does. */
static const double RIDGE = 1e-9;

Smoother smoother_make(Arena* arena, uint32_t count)
{
    return (Smoother){
        .count = count,
        .normal = ARENA_NEW(arena, SmootherRow, count),
        .right = ARENA_NEW(arena, double, count),
        .curve = ARENA_NEW(arena, double, count),
        .factor = ARENA_NEW(arena, SmootherRow, count),
    };
}

static void add_penalty(Smoother* self, uint32_t order, double weight)
{
    static const double DIFFERENCES[3][3] = {{1}, {1, -1}, {1, -2, 1}};
    const double* taps = DIFFERENCES[order];
    for (uint32_t i = order; i < self->count; ++i) {
        for (uint32_t a = 0; a <= order; ++a) {
            for (uint32_t b = a; b <= order; ++b) {
                self->factor[i - a][b - a] += weight * taps[a] * taps[b];
            }
        }
    }
}

/* Cholesky's, in place. Returns half the logarithm of the determinant. */
static double factorise(SmootherRow* rows, uint32_t count, double least_pivot)
{
    double half_log = 0;
    for (uint32_t i = 0; i < count; ++i) {
        const uint32_t width = min_u32(SMOOTHER_WIDTH, i + 1);
        for (uint32_t k = width; k-- > 0;) {
            double sum = rows[i][k];
            for (uint32_t m = k + 1; m < width; ++m) {
                sum -= rows[i][m] * rows[i - k][m - k];
            }
            rows[i][k] = k ? sum / rows[i - k][0] : sqrt(fmax(sum, least_pivot));
        }
        half_log += log(rows[i][0]);
    }
    return half_log;
}

/* Returns b'c. */
static double substitute(Smoother* self)
{
    double* c = self->curve;
    double explained = 0;
    for (uint32_t i = 0; i < self->count; ++i) {
        c[i] = self->right[i];
        for (uint32_t k = 1; k < SMOOTHER_WIDTH && k <= i; ++k) {
            c[i] -= self->factor[i][k] * c[i - k];
        }
        c[i] /= self->factor[i][0];
        explained += c[i] * c[i];
    }
    for (uint32_t i = self->count; i-- > 0;) {
        for (uint32_t k = 1; k < SMOOTHER_WIDTH && i + k < self->count; ++k) {
            c[i] -= self->factor[i + k][k] * c[i + k];
        }
        c[i] /= self->factor[i][0];
    }
    return explained;
}

/* Returns the logarithm of the marginal likelihood, but for a constant. */
static double solve_with(Smoother* self, uint32_t order, double stiffness, double tension,
                         double ridge)
{
    memcpy(self->factor, self->normal, self->count * sizeof(SmootherRow));
    add_penalty(self, order, stiffness);
    add_penalty(self, 1, tension);
    add_penalty(self, 0, ridge);
    const double half_log = factorise(self->factor, self->count, ridge);
    return substitute(self) / 2 - half_log + ((double)self->count - order) / 2 * log(stiffness);
}

void smoother_solve(Smoother* self, uint32_t order, double tension)
{
    double scale = 1e-30;
    for (uint32_t i = 0; i < self->count; ++i) {
        scale += self->normal[i][0] / self->count;
    }
    double best = -HUGE_VAL;
    double chosen = scale;
    for (int i = 0; i < STIFFNESSES; ++i) {
        const double stiffness = scale * SLACKEST * pow(STIFFER, i);
        const double likelihood = solve_with(self, order, stiffness, 0, RIDGE * scale);
        if (likelihood > best) {
            best = likelihood;
            chosen = stiffness;
        }
    }
    solve_with(self, order, chosen, tension, RIDGE * scale);
}
