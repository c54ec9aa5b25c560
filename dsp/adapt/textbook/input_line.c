#include "dsp/adapt/textbook/input_line.h"

static uint32_t ring_length(uint32_t references, uint32_t order)
{
    return references * (order + LOOK_BACK + TICK);
}

InputLine input_line_make(Arena* arena, uint32_t references, uint32_t max_order, Isa isa)
{
    return (InputLine){.algebra = algebra_kernels(isa),
                       .samples = ARENA_NEW(arena, double, 2 * ring_length(references, max_order)),
                       .references = references};
}

static void measure(InputLine* line)
{
    const double* x = input_line_regressor(line);
    line->energy = line->algebra->dot(x, x, line->size);
}

void input_line_fill(InputLine* line, uint32_t order, const float* const reference[])
{
    const size_t references = line->references;
    line->size = order * line->references;
    line->length = ring_length(line->references, order);
    line->newest = line->length;
    for (size_t r = 0; r < references; ++r) {
        double* to = line->samples + line->length + r;
        for (size_t k = 0; k < order + LOOK_BACK; ++k) {
            to[k * references] = (double)*(reference[r] - 1 - k);
        }
    }
    measure(line);
}

/* x'x is a running sum, measured again once per lap so that rounding cannot build up. */
void input_line_push(InputLine* line, const double frame[])
{
    const bool lap = line->newest == 0;
    line->newest = (lap ? line->length : line->newest) - line->references;
    double* x = line->samples + line->newest;
    for (uint32_t r = 0; r < line->references; ++r) {
        x[r] = x[line->length + r] = frame[r];
        line->energy += x[r] * x[r] - x[line->size + r] * x[line->size + r];
    }
    if (lap) {
        measure(line);
    }
    line->energy = line->energy > 0 ? line->energy : 0;
}
