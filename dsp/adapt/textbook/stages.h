/* What the two lattices have in common: their state is a Wavefront. */
#pragma once

#include "dsp/adapt/textbook/filter.h"

/* Lays out stages that have seen nothing. `roots` stores the energies as their roots. */
void stages_start(Filter* filter, const WavefrontKernels* kernels, bool roots);
