/* Affine projection on the last 4 regressors, the columns of X. Cost 9 N per frame.
 *
 *   e = d - X'w        (X'X + delta I) g = mu e        w += X g
 *
 * Only the newest row of X'X and of e is new. The rest of e is what the last update left. Frames
 * before the start count as silent. */
#include "dsp/adapt/textbook/filter.h"

#include <string.h>

enum {
    RANK = LOOK_BACK
};

typedef double Matrix[RANK][RANK];

typedef struct {
    Matrix gram;                       /* X'X */
    double errors[MAX_CHANNELS][RANK]; /* e, for each primary */
    uint32_t rank;                     /* columns since the start, up to RANK */
} Projection;

static void start(Filter* filter, const double* x)
{
    (void)x;
    memset(filter->state, 0, sizeof(Projection));
}

static void renew_gram(Filter* filter, const double* x)
{
    Projection* projection = filter->state;
    projection->rank += projection->rank < RANK;
    for (uint32_t i = RANK - 1; i > 0; --i) {
        memcpy(&projection->gram[i][1], projection->gram[i - 1], (RANK - 1) * sizeof(double));
    }
    for (uint32_t i = 0; i < projection->rank; ++i) {
        projection->gram[0][i] = projection->gram[i][0] =
            filter->algebra->dot(x, x + i * filter->references, filter->size);
    }
}

/* Solves (X'X + delta I) g = g by elimination, which needs no pivoting on a positive matrix. */
static void solve(const Projection* projection, double delta, double g[RANK])
{
    Matrix a;
    memcpy(a, projection->gram, sizeof a);
    for (uint32_t i = 0; i < RANK; ++i) {
        a[i][i] += delta;
        for (uint32_t row = i + 1; row < RANK; ++row) {
            const double factor = a[row][i] / a[i][i];
            for (uint32_t j = i + 1; j < RANK; ++j) {
                a[row][j] -= factor * a[i][j];
            }
            g[row] -= factor * g[i];
        }
    }
    for (uint32_t i = RANK; i-- > 0;) {
        for (uint32_t j = i + 1; j < RANK; ++j) {
            g[i] -= a[i][j] * g[j];
        }
        g[i] /= a[i][i];
    }
}

static void project(Filter* filter, Frame* frame, uint32_t p)
{
    Projection* projection = filter->state;
    double* errors = projection->errors[p];
    frame->estimate[p] = filter->algebra->dot(filter->weights[p], frame->x, filter->size);
    memmove(errors + 1, errors, (RANK - 1) * sizeof(double));
    errors[0] = frame->desired[p] - frame->estimate[p];

    double g[RANK];
    for (uint32_t i = 0; i < RANK; ++i) {
        g[i] = filter->step * errors[i];
    }
    solve(projection, filter_floor(filter), g);
    for (uint32_t i = 0; i < projection->rank; ++i) {
        filter->algebra->add_scaled(filter->weights[p], g[i], frame->x + i * filter->references,
                                    filter->size);
        for (uint32_t j = 0; j < RANK; ++j) {
            errors[j] -= projection->gram[j][i] * g[i];
        }
    }
}

static bool step(Filter* filter, Frame* frame)
{
    renew_gram(filter, frame->x);
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        project(filter, frame, p);
    }
    return true;
}

const FilterType affine_projection_filter = {
    .cap = {2048, 2048}, .state_bytes = sizeof(Projection), .start = start, .step = step};
