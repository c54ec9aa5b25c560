/* Makes and tunes a textbook filter. */
#include "plugin/lib/filter.h"

#include <string.h>

_Static_assert((int)QUELL_SLIDING_WINDOW == ALGORITHM_COUNT - 1, "quell.h names every algorithm");

static const double FIRST_LAMBDA = 0.9999; /* within the limits of every algorithm and order */

uint32_t quell_filter_max_order(QuellAlgorithm algorithm, uint32_t inputs)
{
    const bool exists = algorithm >= QUELL_RLS && algorithm <= QUELL_SLIDING_WINDOW &&
                        inputs >= 1 && inputs <= MAX_CHANNELS;
    return exists ? filter_type((Algorithm)algorithm)->cap[inputs - 1] : 0;
}

static QuellFilter* make(const FilterType* type, uint32_t order, uint32_t inputs)
{
    const Isa isa = isa_select();
    Arena arena = {0};
    QuellFilter* self = ARENA_NEW(&arena, QuellFilter, 1);
    const Runner runner = runner_make(&arena, &(Layout){MIN_RATE, 1, inputs}, isa);
    const InputLine line = input_line_make(&arena, inputs, order, isa);
    const float* zeros = ARENA_NEW(&arena, float, order + LOOK_BACK);
    if (arena.failed) {
        arena_free(&arena);
        return NULL;
    }
    *self = (QuellFilter){arena, type, runner, line, .silence = zeros + order + LOOK_BACK};
    Filter* filter = &self->runner.filter;
    filter->order = order;
    filter->size = order * inputs;
    filter->lambda = filter_lambda(type, FIRST_LAMBDA, filter->size, TEXTBOOK_MEMORY);
    filter->delta = DEFAULT_SETTINGS.regularization;
    filter->step = DEFAULT_SETTINGS.step;
    return self;
}

QuellError quell_filter_new(QuellFilter** filter, QuellAlgorithm algorithm, uint32_t order,
                            uint32_t inputs)
{
    if (filter) {
        *filter = NULL;
    }
    if (!filter || quell_filter_max_order(algorithm, 1) == 0) {
        return QUELL_ERROR_ARGUMENT;
    }
    const uint32_t cap = quell_filter_max_order(algorithm, inputs);
    if (order == 0 || order > cap) {
        return cap == 0 ? QUELL_ERROR_CHANNELS : QUELL_ERROR_RANGE;
    }
    *filter = make(filter_type((Algorithm)algorithm), order, inputs);
    return *filter ? QUELL_OK : QUELL_ERROR_MEMORY;
}

void quell_filter_free(QuellFilter* filter)
{
    if (filter) {
        Arena arena = filter->arena;
        arena_free(&arena);
    }
}

/* A form that does not forget takes any lambda up to 1, and keeps its own at 1. */
static QuellError set_lambda(QuellFilter* self, double lambda)
{
    Filter* filter = &self->runner.filter;
    const double held = filter_lambda(self->type, lambda, filter->size, TEXTBOOK_MEMORY);
    if (!(lambda > 0 && lambda <= 1) || (self->type->forgets && held != lambda)) {
        return QUELL_ERROR_RANGE;
    }
    filter->lambda = held;
    return QUELL_OK;
}

static QuellError set_positive(double* parameter, double value)
{
    if (!(isnormal(value) && value > 0)) {
        return QUELL_ERROR_RANGE;
    }
    *parameter = value;
    return QUELL_OK;
}

QuellError quell_filter_set(QuellFilter* filter, const char* name, double value)
{
    if (!filter || !name) {
        return QUELL_ERROR_ARGUMENT;
    }
    if (strcmp(name, "lambda") == 0) {
        return set_lambda(filter, value);
    }
    if (strcmp(name, "regularization") == 0) {
        return set_positive(&filter->runner.filter.delta, value);
    }
    return strcmp(name, "step") == 0 ? set_positive(&filter->runner.filter.step, value)
                                     : QUELL_ERROR_NAME;
}
