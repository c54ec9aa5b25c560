/* Recursive least squares, direct form. Cost 2 N^2 per frame.
 *
 *   g = P x / (lambda + x'P x)      w += g (d - w'x)      P = (P - g x'P) / lambda
 *
 * P starts at I / delta. Its update is the square of one vector, so it stays symmetric to the bit.
 *
 * Where the reference tells nothing, P grows as lambda^-n. Against that wind-up, a tap whose
 * variance passes a ceiling is given an observation that agrees with its weight. */
#include "dsp/adapt/textbook/rls.h"

#include <string.h>

/* Variances are the inverse of an energy. The ceiling is one sample at -100 dBFS, and the
 * observation one at -80 dBFS, which is the least regularization. */
static const double VARIANCE_CEILING = 1e10;
static const double OBSERVED_VARIANCE = 1e8;

/* The root of the scale at which it is folded into the matrix: a power of two, which is exact. */
static const double LARGEST_ROOT = 0x1p128;

static void start(Filter* filter, const double* x)
{
    (void)x;
    Rls* rls = filter->state;
    for (uint32_t left = 0; left < filter->size; left += STRIP_WIDTH) {
        memset(rls_element(rls, 0, left), 0, filter->size * sizeof rls->inverse[0][0]);
    }
    memset(rls->gain, 0, sizeof *rls - offsetof(Rls, gain));
    for (uint32_t i = 0; i < filter->size; ++i) {
        *rls_element(rls, i, i) = 1 / filter->delta;
    }
    rls->scale = 1;
}

static void observe(Filter* filter, const double* x, double noise)
{
    Rls* rls = filter->state;
    matrix_kernels(filter->isa)
        ->downdate_and_multiply(rls->inverse, rls->gain, x, rls->product, filter->size);
    const double scale = rls->scale;
    rls->innovation = noise + scale * filter->algebra->dot(rls->product, x, filter->size);
    const double norm = sqrt(scale / rls->innovation);
    for (uint32_t i = 0; i < filter->size; ++i) {
        rls->gain[i] = norm * rls->product[i];
    }
}

static void fold_scale(Filter* filter)
{
    Rls* rls = filter->state;
    for (uint32_t i = 0; i < filter->size; ++i) {
        rls->gain[i] *= LARGEST_ROOT;
        for (uint32_t j = 0; j < filter->size; ++j) {
            *rls_element(rls, i, j) *= LARGEST_ROOT * LARGEST_ROOT;
        }
    }
    rls->scale /= LARGEST_ROOT * LARGEST_ROOT;
}

static void limit_wind_up(Filter* filter)
{
    Rls* rls = filter->state;
    const uint32_t i = rls->watched;
    if (rls->scale * *rls_element(rls, i, i) > VARIANCE_CEILING) {
        rls->probe[i] = 1;
        observe(filter, rls->probe, OBSERVED_VARIANCE);
        rls->probe[i] = 0;
    }
    rls->watched = i + 1 < filter->size ? i + 1 : 0;
}

static bool step(Filter* filter, Frame* frame)
{
    Rls* rls = filter->state;
    limit_wind_up(filter);
    observe(filter, frame->x, filter->lambda);
    filter_correct(filter, frame, rls->scale / rls->innovation, rls->product);
    rls->scale /= filter->lambda;
    if (rls->scale > LARGEST_ROOT * LARGEST_ROOT) {
        fold_scale(filter);
    }
    return rls->innovation >= filter->lambda; /* or P is no longer positive */
}

const FilterType rls_filter = {
    .cap = {128, 128}, .state_bytes = sizeof(Rls), .forgets = true, .start = start, .step = step};
