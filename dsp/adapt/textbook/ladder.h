/* The transversal weights of a lattice, worked out a few orders at a time from a copy of its
 * coefficients. */
#pragma once

#include "dsp/adapt/textbook/wavefront.h"
#include "dsp/base/simd/algebra_kernels.h"

typedef struct {
    /* The lattice at the end of a frame, in normalised form. F and B are a stage's forward and
     * backward energies, and b its backward error. */
    double first_root[MAX_CHANNELS];             /* sqrt(F) of stage 0, for each phase */
    double reflection[MAX_CHANNELS][MAX_STAGES]; /* rho, for each phase */
    double sine[MAX_STAGES];                     /* b sqrt(gamma / B), in the last phase */
    double joint[MAX_CHANNELS][MAX_STAGES];      /* z, for each primary */

    uint32_t stages, phases, primaries;
    double lambda;
    uint32_t order; /* stages done */
    double forward[MAX_CHANNELS][MAX_STAGES];
    double backward[MAX_CHANNELS][MAX_STAGES]; /* these grow from their end, which shifts them */
    double gain[MAX_STAGES];
} Ladder;

/* Follows the copy of the coefficients. */
void ladder_begin(Ladder* ladder, uint32_t stages, uint32_t phases, uint32_t primaries,
                  double lambda);

/* Does a bounded part of the work, adding to `weights`. Returns true once they are complete. */
bool ladder_climb(Ladder* ladder, const AlgebraKernels* algebra, double* const weights[]);
