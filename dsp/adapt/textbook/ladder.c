/* Levinson's order recursion on the predictors a and b, each over the root of its energy:
 *
 *   a(m+1) = ([a; 0] - rho [0; b-]) / sqrt(1 - rho^2)
 *   b(m+1) = ([0; b-] - rho [a; 0]) / sqrt(1 - rho^2)         w = sum over m of z(m) b(m)
 *
 * b- belongs to the sample before. Taking it for b, as is usual, holds only once the lattice has
 * settled. Undoing the last frame's update with the normalised gain g is exact at every frame:
 *
 *   b- = sqrt(lambda) (b + s g) / sqrt(1 - s^2)        g(m+1) = (g + s b) / sqrt(1 - s^2) */
#include "dsp/adapt/textbook/ladder.h"

#include <math.h>
#include <string.h>

enum {
    WORK_PER_CALL = 32768, /* elements of the predictors: some tens of microseconds */
};

void ladder_begin(Ladder* ladder, uint32_t stages, uint32_t phases, uint32_t primaries,
                  double lambda)
{
    ladder->stages = stages;
    ladder->phases = phases;
    ladder->primaries = primaries;
    ladder->lambda = lambda;
    ladder->order = 0;
    memset(ladder->gain, 0, stages * sizeof(double));
    for (uint32_t phase = 0; phase < phases; ++phase) {
        memset(ladder->forward[phase], 0, stages * sizeof(double));
        memset(ladder->backward[phase], 0, stages * sizeof(double));
        ladder->forward[phase][0] = 1 / ladder->first_root[phase];
        ladder->backward[phase][stages - 1] = ladder->forward[phase][0];
    }
}

/* Each order makes a phase's predictor out of the one of the phase before, in place. */
static double* backward_of(Ladder* ladder, uint32_t phase, uint32_t order)
{
    const uint32_t row = (phase + (ladder->phases - 1) * order) % ladder->phases;
    return ladder->backward[row] + (ladder->stages - 1 - order);
}

static Plane hyperbolic(double tangent, double first_scale)
{
    const double cosh = 1 / sqrt((1 - tangent) * (1 + tangent));
    const double sinh = tangent * cosh;
    return (Plane){first_scale * cosh, first_scale * sinh, sinh, cosh};
}

static void raise_order(Ladder* ladder, const AlgebraKernels* algebra, uint32_t m)
{
    const Plane undo = hyperbolic(ladder->sine[m], sqrt(ladder->lambda));
    algebra->transform(backward_of(ladder, ladder->phases - 1, m), ladder->gain, &undo, m + 1);
    for (uint32_t phase = 0; phase < ladder->phases; ++phase) {
        const Plane reflect = hyperbolic(-ladder->reflection[phase][m], 1);
        algebra->transform(backward_of(ladder, phase, m + 1), ladder->forward[phase], &reflect,
                           m + 2);
    }
}

bool ladder_climb(Ladder* ladder, const AlgebraKernels* algebra, double* const weights[])
{
    for (uint32_t work = 0; work < WORK_PER_CALL && ladder->order < ladder->stages;) {
        const uint32_t m = ladder->order++;
        for (uint32_t p = 0; p < ladder->primaries; ++p) {
            algebra->add_scaled(weights[p], ladder->joint[p][m],
                                backward_of(ladder, ladder->phases - 1, m), m + 1);
        }
        if (ladder->order < ladder->stages) {
            raise_order(ladder, algebra, m);
        }
        work += ladder->order;
    }
    return ladder->order == ladder->stages;
}
