/* The QRD least-squares lattice. Cost 22 N, 2 N roots and 2 N divisions per phase. Each stage is
 * five plane rotations of angle-normalised errors against stored values, which are first scaled by
 * sqrt(lambda). A dash marks the sample before:
 *
 *   phi:    (sqrt F, f) -> (sqrt F, 0)      and then  (mu_b, b-) -> (mu_b, b(m+1))
 *   theta:  (sqrt B, b) -> (sqrt B, 0)      and then  (z, e)     -> (z, e(m+1))
 *   theta-:                                           (mu_f, f)  -> (mu_f, f(m+1))
 *
 * The a priori error is the last e over the product of the cosines of theta. The stage itself is in
 * simd/qrd_lattice_kernels.c. */
#include "dsp/adapt/textbook/stages.h"

static void start(Filter* filter, const double* x)
{
    (void)x;
    stages_start(filter, qrd_lattice_kernels(filter->isa), true);
}

static void run(Filter* filter, Frame frames[], uint32_t count)
{
    qrd_lattice_kernels(filter->isa)->run(filter->state, filter->lambda, frames, count);
}

static void describe(Filter* filter, Ladder* ladder)
{
    Wavefront* lattice = filter->state;
    for (uint32_t phase = 0; phase < lattice->phases; ++phase) {
        ladder->first_root[phase] = *wavefront_value(lattice, 0, FORWARD_ENERGY, phase);
        for (uint32_t m = 0; m < lattice->stages; ++m) {
            ladder->reflection[phase][m] = *wavefront_value(lattice, m, FORWARD_COUPLING, phase) /
                                           *wavefront_value(lattice, m, FORWARD_ENERGY, phase);
        }
    }
    for (uint32_t m = 0; m < lattice->stages; ++m) {
        ladder->sine[m] = *wavefront_value(lattice, m, DELAYED_GAIN, 0);
        for (uint32_t p = 0; p < lattice->primaries; ++p) {
            ladder->joint[p][m] = *wavefront_value(lattice, m, JOINT + p, 0);
        }
    }
}

const FilterType qrd_lattice_filter = {.cap = {1024, 1024},
                                       .state_bytes = sizeof(Wavefront),
                                       .forgets = true,
                                       .start = start,
                                       .run = run,
                                       .describe = describe};
