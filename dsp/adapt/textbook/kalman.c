/* The square-root Kalman filter of a path that takes a random walk. Cost about 3 N^2 per frame.
 *
 *   w(n+1) = w(n) + u(n)      d(n) = w(n)'x(n) + v(n)      var v = 1, P(0) = I / delta
 *
 *   Q' [1    0]  =  [sqrt(r)  k']      w += k (d - w'x) / sqrt(r)
 *      [S x  S]     [0        S ]
 *
 * Process noise q I would take N^3 to rotate into S. So the taps walk in turn, one in each frame,
 * by N q. With q = (1 - lambda)^2 / (power of x), the filter settles at the memory of RLS. */
#include "dsp/adapt/textbook/kalman.h"

#include <string.h>

static void start(Filter* filter, const double* x)
{
    (void)x;
    Kalman* kalman = filter->state;
    memset(kalman->root, 0, filter->size * sizeof(Row));
    memset(kalman->row, 0, sizeof(Row));
    for (uint32_t i = 0; i < filter->size; ++i) {
        kalman->root[i][i] = 1 / sqrt(filter->delta);
    }
    kalman->turn = 0;
}

static void measure(Filter* filter, const MatrixKernels* matrix, const double* x)
{
    Kalman* kalman = filter->state;
    const uint32_t size = filter->size;
    memcpy(kalman->row, x, size * sizeof(double));
    matrix->multiply(kalman->root, kalman->row, kalman->product, size);
    kalman->variance[size] = 1;
    for (uint32_t i = size; i-- > 0;) {
        kalman->variance[i] = kalman->variance[i + 1] + kalman->product[i] * kalman->product[i];
    }
    filter->algebra->rotations(kalman->variance + 1, kalman->product, kalman->variance,
                               kalman->cosine, kalman->sine, size);
    memset(kalman->gain, 0, sizeof(Row));
    matrix->sweep_up(kalman->root, kalman->cosine, kalman->sine, kalman->gain, size);
}

/* An early tap takes more rotations than a late one, so the turns alternate between the ends. */
static void walk(Filter* filter, const MatrixKernels* matrix)
{
    Kalman* kalman = filter->state;
    const uint32_t size = filter->size;
    memset(kalman->row, 0, sizeof(Row));
    const uint32_t tap = kalman->turn % 2 ? size - 1 - kalman->turn / 2 : kalman->turn / 2;
    kalman->row[tap] = (1 - filter->lambda) * sqrt(size / filter->power);
    matrix->absorb(kalman->root, 1, kalman->row, tap, size, size);
    kalman->turn = (kalman->turn + 1) % size;
}

static bool step(Filter* filter, Frame* frame)
{
    const Kalman* kalman = filter->state;
    const MatrixKernels* matrix = matrix_kernels(filter->isa);
    measure(filter, matrix, frame->x);
    filter_correct(filter, frame, 1 / sqrt(kalman->variance[0]), kalman->gain);
    walk(filter, matrix);
    return true;
}

const FilterType kalman_filter = {
    .cap = {128, 80}, .state_bytes = sizeof(Kalman), .forgets = true, .start = start, .step = step};
