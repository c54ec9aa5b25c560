#include "dsp/adapt/textbook/stages.h"

#include "dsp/base/numbers.h"

#include <string.h>

static void start_energies(Filter* filter, uint32_t phase, bool roots)
{
    Wavefront* lattice = filter->state;
    const double power = roots ? 0.5 : 1;
    const double forward = pow(filter_prior(filter, 0, phase), power);
    const double growth = pow(filter->lambda, -power);
    double backward = forward;
    for (uint32_t m = 0; m < lattice->depth * lattice->lanes; ++m) {
        *wavefront_value(lattice, m, FORWARD_ENERGY, phase) = forward;
        *wavefront_value(lattice, m, BACKWARD_ENERGY, phase) = backward;
        *wavefront_value(lattice, m, DELAYED_ANGLE, 0) = 1;
        if (m % lattice->phases == phase) { /* the next sample is a frame older */
            backward *= growth;
        }
    }
}

void stages_start(Filter* filter, const WavefrontKernels* kernels, bool roots)
{
    Wavefront* lattice = filter->state;
    lattice->stages = filter->size;
    lattice->phases = filter->references;
    lattice->primaries = filter->primaries;
    lattice->lanes = kernels->lanes;
    lattice->depth = divide_up(filter->size, kernels->lanes);
    memset(lattice->values, 0, sizeof(double) * lattice->depth * STAGE_FIELDS * lattice->lanes);
    for (uint32_t phase = 0; phase < lattice->phases; ++phase) {
        start_energies(filter, phase, roots);
    }
}
