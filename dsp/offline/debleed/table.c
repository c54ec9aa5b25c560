#include "dsp/offline/debleed/table.h"

#include "dsp/base/numbers.h"

#include <string.h>

enum {
    TASK_FRAMES = 192,
    SHARERS = 4, /* a leak has the lags that one of so many inputs would */
};

static const double LONGEST_S = 126;
static const double SHORTEST_S = 30;
static const double BYTES = 450e6; /* for the signals */
static const double SCRATCH_SIGNALS = 4.5;
static const float THRIFT = 0.15F;
static const float NO_POWER = 1e-18F;

typedef struct {
    const Table* table;
    const TableMicrophone* microphone;
    const Subbands* to;
} Conversion;

int64_t table_longest(const Transforms* transforms, uint32_t count)
{
    const uint32_t hop = transforms->geometry.hop;
    const double frame_bytes = (count + SCRATCH_SIGNALS) *
                                   transforms_groups(transforms, HIGHEST_HZ) *
                                   sizeof(ComplexLanes) +
                               (double)count * hop * sizeof(float);
    const double seconds = clamp(BYTES / frame_bytes * transforms->hop_s, SHORTEST_S, LONGEST_S);
    return (int64_t)transforms_frames(transforms, seconds) * hop;
}

void table_make(Table* self, Arena* arena, Work* work, const Transforms* transforms,
                int64_t longest)
{
    const Range lags = problem_lags(transforms, SHARERS);
    const uint32_t groups = transforms_groups(transforms, HIGHEST_HZ);
    const uint32_t frames = (uint32_t)(longest / transforms->geometry.hop +
                                       2 * (SYNTHESIS_REACH + 1) + length_of(lags));
    self->problem = problem_make(arena, work, transforms, groups, frames, 1);
    self->problem.lags = lags;
    self->problem.thrift = THRIFT;
    self->heard = subbands_make(arena, groups, frames, 1);
}

bool table_lay(Table* self, Range window, Range written)
{
    Problem* problem = &self->problem;
    const int64_t hop = problem->transforms->geometry.hop;
    const Range inner = {divide_down(window.first, hop) + 1, divide_down(window.end, hop)};
    const Range all = widened(inner, SYNTHESIS_REACH + 1);
    self->shift = all.first - problem->lags.end;
    self->frames = shifted(all, -self->shift);
    self->written = shifted((Range){divide_down(written.first, hop), divide_down(written.end, hop)},
                            -self->shift);
    for (int64_t t = 0; t < problem->target.frames; ++t) {
        problem->gains[t] = 1;
        problem->learns[t] = holds(widened(inner, -2), t + self->shift);
    }
    self->leaks = ARENA_NEW(&self->arena, TableLeak, self->count * self->count);
    for (TableMicrophone* m = self->microphones; m != self->microphones + self->count; ++m) {
        m->voice = subbands_make(&self->arena, self->heard.groups, self->heard.frames, 1);
        m->leads = ARENA_NEW(&self->arena, bool, self->heard.frames);
        m->bleed = NULL;
    }
    return work_has_memory(problem->work, &self->arena);
}

void table_clear(Table* self)
{
    arena_free(&self->arena);
}

void table_powers(const Table* table, uint32_t group, int64_t frame, RealLanes powers[])
{
    for (uint32_t m = 0; m < table->count; ++m) {
        const ComplexLanes* d = subbands_at(&table->microphones[m].voice, group, frame);
        for (int lane = 0; lane < LANES; ++lane) {
            powers[m].at[lane] = bin_power(d, lane) + NO_POWER;
        }
    }
}

static void read_part(void* context, uint32_t index, uint32_t thread)
{
    const Conversion* pass = context;
    const Problem* problem = &pass->table->problem;
    const Stretch* stretch = &pass->microphone->stretch;
    const Range frames = part_of(pass->table->frames, TASK_FRAMES, index);
    const Range window =
        transforms_window(problem->transforms, shifted(frames, pass->table->shift));
    Arena arena = {0};
    float* samples = ARENA_NEW(&arena, float, length_of(window));
    if (work_has_memory(problem->work, &arena)) {
        warp_read_straight(pass->microphone->warp, stretch->offset, stretch->slope,
                           pass->microphone->channel, window, stretch->frames, samples);
        transforms_analyse(problem->transforms, thread, samples, pass->to, frames, 0);
    }
    arena_free(&arena);
}

void table_read(const Table* self, const TableMicrophone* microphone, const Subbands* to)
{
    Conversion pass = {self, microphone, to};
    work_share(self->problem.work, read_part, &pass, parts_of(self->frames, TASK_FRAMES));
}

static void render_part(void* context, uint32_t index, uint32_t thread)
{
    const Conversion* pass = context;
    const Problem* problem = &pass->table->problem;
    const Range hops = part_of(pass->table->frames, TASK_FRAMES, index);
    transforms_synthesise(problem->transforms, thread, &problem->estimate, NULL,
                          pass->table->frames, hops,
                          pass->microphone->bleed + hops.first * problem->transforms->geometry.hop);
}

void table_render(Table* self, TableMicrophone* microphone)
{
    const int64_t hop = self->problem.transforms->geometry.hop;
    Conversion pass = {self, microphone, NULL};
    microphone->bleed = ARENA_NEW(&self->arena, float, self->frames.end* hop);
    if (work_has_memory(self->problem.work, &self->arena)) {
        work_share(self->problem.work, render_part, &pass, parts_of(self->frames, TASK_FRAMES));
    }
}

static bool read_samples(void* context, uint64_t first, uint32_t count, float* samples)
{
    memcpy(samples, (const float*)context + first, count * sizeof(float));
    return true;
}

void table_read_bleed(const Table* self, const TableMicrophone* microphone, Range frames,
                      float* samples)
{
    const Stretch* stretch = &microphone->stretch;
    const int64_t hop = self->problem.transforms->geometry.hop;
    const Recording bleed = {read_samples, microphone->bleed,
                             microphone->bleed ? (uint64_t)(self->frames.end * hop) : 0, 1};
    const Warp warp = {{self->problem.work, &bleed, HUGE_VALF, {0, 0}}, microphone->warp->table};
    warp_read_straight(&warp, stretch_from_own(stretch, 0) - (double)(self->shift * hop),
                       1 / (1 + stretch->slope) - 1, 0, frames,
                       stretch_own(stretch, stretch->frames), samples);
}
