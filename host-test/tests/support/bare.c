#include "host-test/tests/support/bare.h"

#include "dsp/base/numbers.h"

Bare bare_make(const Experiment* data, Isa isa, double lambda)
{
    const Layout layout = {data->primary[0].rate, data->primaries, data->references};
    Bare bare = {.data = data};
    bare.runner = runner_make(&bare.arena, &layout, isa);
    bare.line = input_line_make(&bare.arena, data->references, MAX_CAP, isa);
    bare.runner.filter.lambda = lambda;
    bare.runner.filter.delta = BARE_DELTA;
    bare.runner.filter.step = BARE_STEP;
    for (uint32_t p = 0; p < data->primaries; ++p) {
        bare.estimate[p] = ARENA_NEW(&bare.arena, double, data->primary[p].frames);
    }
    return bare;
}

void bare_free(Bare* bare)
{
    arena_free(&bare->arena);
}

static Frame take_frame(Bare* bare)
{
    const Experiment* data = bare->data;
    double samples[MAX_CHANNELS];
    for (uint32_t r = 0; r < data->references; ++r) {
        samples[r] = data->reference[r].samples[bare->next];
    }
    input_line_push(&bare->line, samples);
    Frame frame = {.x = input_line_regressor(&bare->line), .energy = bare->line.energy};
    for (uint32_t p = 0; p < data->primaries; ++p) {
        frame.desired[p] = data->primary[p].samples[bare->next];
    }
    ++bare->next;
    return frame;
}

void bare_start(Bare* bare, Algorithm algorithm, uint32_t order, size_t frame)
{
    static const float QUIET[MAX_CAP + LOOK_BACK];
    const float* end = QUIET + MAX_CAP + LOOK_BACK;
    input_line_fill(&bare->line, order, (const float*[]){end, end});
    for (bare->next = 0; bare->next < frame;) {
        take_frame(bare);
    }
    runner_start(&bare->runner, filter_type(algorithm), order, input_line_regressor(&bare->line));
}

bool bare_run(Bare* bare, size_t end, uint32_t block)
{
    while (bare->next < end) {
        const size_t first = bare->next;
        const uint32_t count = min_u32(block, (uint32_t)(end - first));
        Frame frames[TICK];
        for (uint32_t n = 0; n < count; ++n) {
            frames[n] = take_frame(bare);
        }
        if (runner_learn(&bare->runner, frames, count) < count) {
            return false;
        }
        for (uint32_t n = 0; n < count; ++n) {
            for (uint32_t p = 0; p < bare->data->primaries; ++p) {
                bare->estimate[p][first + n] = frames[n].estimate[p];
            }
        }
    }
    return true;
}

void bare_weights(Bare* bare, uint32_t primary, double w[])
{
    const Filter* filter = &bare->runner.filter;
    runner_copy_now(&bare->runner, input_line_regressor(&bare->line));
    for (uint32_t i = 0; i < filter->size; ++i) {
        w[i % filter->references * filter->order + i / filter->references] =
            bare->runner.copy[primary][i];
    }
}
