#include "dsp/adapt/textbook/runner.h"

#include <string.h>

static size_t largest_state(void)
{
    size_t bytes = 0;
    for (Algorithm algorithm = ALGORITHM_RLS; algorithm < ALGORITHM_COUNT; ++algorithm) {
        const size_t own = filter_type(algorithm)->state_bytes;
        bytes = own > bytes ? own : bytes;
    }
    return bytes;
}

Runner runner_make(Arena* arena, const Layout* layout, Isa isa)
{
    Runner runner = {.filter = {.isa = isa,
                                .algebra = algebra_kernels(isa),
                                .references = layout->references,
                                .primaries = layout->primaries,
                                .power = NOMINAL_POWER,
                                .state = arena_take(arena, largest_state())},
                     .ladder = ARENA_NEW(arena, Ladder, 1)};
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        runner.filter.weights[p] = ARENA_NEW(arena, double, MAX_CAP * layout->references);
        runner.copy[p] = ARENA_NEW(arena, double, MAX_CAP * layout->references);
    }
    return runner;
}

void runner_start(Runner* runner, const FilterType* type, uint32_t order, const double* x)
{
    runner->type = type;
    runner->filter.order = order;
    runner->filter.size = order * runner->filter.references;
    type->start(&runner->filter, x);
    runner->filter.broke = false;
}

static uint32_t learn(Runner* runner, Frame frames[], uint32_t count)
{
    if (runner->type->run) {
        runner->type->run(&runner->filter, frames, count);
        return count;
    }
    uint32_t n = 0;
    while (n < count && runner->type->step(&runner->filter, &frames[n])) {
        ++n;
    }
    runner->filter.broke = n < count;
    return n;
}

/* For a form that starts from zero, and learns what w-bar leaves. */
static uint32_t learn_remainder(Runner* runner, Frame frames[], uint32_t count)
{
    const Filter* filter = &runner->filter;
    Frame rest[TICK];
    for (uint32_t n = 0; n < count; ++n) {
        rest[n] = frames[n];
        for (uint32_t p = 0; p < filter->primaries; ++p) {
            frames[n].estimate[p] =
                filter->algebra->dot(filter->weights[p], frames[n].x, filter->size);
            rest[n].desired[p] -= frames[n].estimate[p];
        }
    }
    const uint32_t sound = learn(runner, rest, count);
    for (uint32_t n = 0; n < sound; ++n) {
        for (uint32_t p = 0; p < filter->primaries; ++p) {
            frames[n].estimate[p] += rest[n].estimate[p];
        }
    }
    return sound;
}

uint32_t runner_learn(Runner* runner, Frame frames[], uint32_t count)
{
    return (runner->type->describe ? learn_remainder : learn)(runner, frames, count);
}

void runner_begin_copy(Runner* runner)
{
    Filter* filter = &runner->filter;
    if (runner->type->solve) {
        runner->type->solve(filter);
    }
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        memcpy(runner->copy[p], filter->weights[p], filter->size * sizeof(double));
    }
    if (runner->type->describe) {
        runner->type->describe(filter, runner->ladder);
        ladder_begin(runner->ladder, filter->size, filter->references, filter->primaries,
                     filter->lambda);
    }
}

bool runner_copy(Runner* runner)
{
    return !runner->type->describe ||
           ladder_climb(runner->ladder, runner->filter.algebra, runner->copy);
}

void runner_copy_now(Runner* runner, const double* x)
{
    runner_begin_copy(runner);
    while (!runner_copy(runner)) {
    }
    if (runner->type->complete) {
        runner->type->complete(&runner->filter, x, runner->copy);
    }
}
