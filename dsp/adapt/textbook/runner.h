/* Runs any filter, and hides how the forms differ. */
#pragma once

#include "dsp/adapt/textbook/filter.h"
#include "dsp/base/arena.h"

typedef struct {
    const FilterType* type;
    Filter filter;
    Ladder* ladder;
    double* copy[MAX_CHANNELS]; /* the weights at the last runner_begin_copy(), [N] */
} Runner;

Runner runner_make(Arena* arena, const Layout* layout, Isa isa);

/* Starts from the filter's tuning and weights. `x` is the regressor of the frame before. */
void runner_start(Runner* runner, const FilterType* type, uint32_t order, const double* x);

/* Learns from at most TICK frames, and returns how many went by before the recursion broke. */
uint32_t runner_learn(Runner* runner, Frame frames[], uint32_t count);

/* Copies the weights as they are now. That takes calls to runner_copy(), each of bounded work,
 * until one returns true. The filter may learn meanwhile. */
void runner_begin_copy(Runner* runner);
bool runner_copy(Runner* runner);

/* The same in one call, and exact to the last frame, whose regressor is `x`. */
void runner_copy_now(Runner* runner, const double* x);
