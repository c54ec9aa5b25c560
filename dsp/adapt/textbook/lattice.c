/* The least-squares lattice on a priori errors, with error feedback. Cost 14 N and 2 N divisions
 * per phase. Each stage, where a dash marks the sample before:
 *
 *   f(m+1) = f - kf b-      F = lambda F + gamma- f^2      kf += (gamma b / B)- f(m+1)
 *   b(m+1) = b- - kb f      B = lambda B + gamma b^2       kb += (gamma- f / F) b(m+1)
 *   e(m+1) = e - k b        gamma(m+1) = gamma (lambda B-) / B      k += (gamma b / B) e(m+1)
 *
 * Each coefficient is corrected by the error that it leaves, so rounding dies out. The stage itself
 * is in simd/lattice_kernels.c. */
#include "dsp/adapt/textbook/stages.h"

static void start(Filter* filter, const double* x)
{
    (void)x;
    stages_start(filter, lattice_kernels(filter->isa), false);
}

static void run(Filter* filter, Frame frames[], uint32_t count)
{
    lattice_kernels(filter->isa)->run(filter->state, filter->lambda, frames, count);
}

/* The geometric mean of two numbers that have one sign, but for rounding. */
static double signed_mean(double a, double b)
{
    return copysign(sqrt(fabs(a * b)), a);
}

static void describe(Filter* filter, Ladder* ladder)
{
    Wavefront* lattice = filter->state;
    for (uint32_t phase = 0; phase < lattice->phases; ++phase) {
        ladder->first_root[phase] = sqrt(*wavefront_value(lattice, 0, FORWARD_ENERGY, phase));
        for (uint32_t m = 0; m < lattice->stages; ++m) {
            ladder->reflection[phase][m] =
                signed_mean(*wavefront_value(lattice, m, FORWARD_COUPLING, phase),
                            *wavefront_value(lattice, m, BACKWARD_COUPLING, phase));
        }
    }
    for (uint32_t m = 0; m < lattice->stages; ++m) {
        const double root =
            sqrt(*wavefront_value(lattice, m, BACKWARD_ENERGY, lattice->phases - 1));
        ladder->sine[m] = signed_mean(*wavefront_value(lattice, m, DELAYED_GAIN, 0),
                                      *wavefront_value(lattice, m, DELAYED_BACKWARD, 0));
        for (uint32_t p = 0; p < lattice->primaries; ++p) {
            ladder->joint[p][m] = root * *wavefront_value(lattice, m, JOINT + p, 0);
        }
    }
}

const FilterType lattice_filter = {.cap = {1024, 1024},
                                   .state_bytes = sizeof(Wavefront),
                                   .forgets = true,
                                   .start = start,
                                   .run = run,
                                   .describe = describe};
