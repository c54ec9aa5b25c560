/* QRD-RLS, by Givens rotations. Cost 2 N^2 per frame.
 *
 *   Q' [sqrt(lambda) R  sqrt(lambda) z]  =  [R  z      ]       R'R is the correlation matrix
 *      [x'              d             ]     [0  epsilon]
 *
 * The a priori error is epsilon over the product of the cosines, so it needs no weights. When they
 * are wanted, back-substitution solves R w = z. */
#include "dsp/adapt/textbook/filter.h"
#include "dsp/adapt/textbook/matrix_kernels.h"

#include <string.h>

typedef struct {
    _Alignas(64) Row factor[MATRIX_SIZE]; /* [R z], with a z for each primary */
    Row row;                              /* [x' d] */
} QrdRls;

static void start(Filter* filter, const double* x)
{
    (void)x;
    QrdRls* qrd = filter->state;
    const double root = sqrt(filter->delta);
    memset(qrd->factor, 0, filter->size * sizeof(Row));
    memset(qrd->row, 0, sizeof(Row));
    for (uint32_t i = 0; i < filter->size; ++i) {
        qrd->factor[i][i] = root;
        for (uint32_t p = 0; p < filter->primaries; ++p) {
            qrd->factor[i][filter->size + p] = root * filter->weights[p][i];
        }
    }
}

static bool step(Filter* filter, Frame* frame)
{
    QrdRls* qrd = filter->state;
    const uint32_t size = filter->size;
    memcpy(qrd->row, frame->x, size * sizeof(double));
    memcpy(qrd->row + size, frame->desired, filter->primaries * sizeof(double));
    const double cosines = matrix_kernels(filter->isa)
                               ->absorb(qrd->factor, sqrt(filter->lambda), qrd->row, 0, size,
                                        size + filter->primaries);
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        frame->estimate[p] = frame->desired[p] - qrd->row[size + p] / cosines;
    }
    return cosines > 0;
}

static void solve(Filter* filter)
{
    QrdRls* qrd = filter->state;
    filter_back_substitute(filter, qrd->factor);
}

const FilterType qrd_rls_filter = {.cap = {128, 128},
                                   .state_bytes = sizeof(QrdRls),
                                   .forgets = true,
                                   .start = start,
                                   .step = step,
                                   .solve = solve};
