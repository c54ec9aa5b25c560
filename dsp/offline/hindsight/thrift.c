/* A slice's evidence is what it adds to the trace of R. */
#include "dsp/offline/hindsight/thrift.h"

enum {
    SLICE = 16, /* frames */
};

static RealLanes evidence_of(const Problem* problem, uint32_t group, Range slice, Range lags)
{
    RealLanes power = {0};
    const ComplexLanes* end = subbands_at(&problem->input, group, slice.end - lags.first);
    for (const ComplexLanes* x = subbands_at(&problem->input, group, slice.first - (lags.end - 1));
         x < end; ++x) {
        for (int lane = 0; lane < LANES; ++lane) {
            power.at[lane] += bin_power(x, lane);
        }
    }
    RealLanes sum = {0};
    for (int64_t t = slice.first; t < slice.end; ++t) {
        for (int lane = 0; lane < LANES; ++lane) {
            sum.at[lane] += problem_weights(problem, group, t)->at[lane] * power.at[lane];
        }
    }
    return sum;
}

/* Each band counts alike, however much it is told in all. */
static void mark(const RealLanes* evidence, uint32_t count, float thrift, bool* telling)
{
    RealLanes total = {0};
    for (uint32_t s = 0; s < count; ++s) {
        for (int lane = 0; lane < LANES; ++lane) {
            total.at[lane] += evidence[s].at[lane];
        }
    }
    for (uint32_t s = 0; s < count; ++s) {
        RealLanes shares;
        for (int lane = 0; lane < LANES; ++lane) {
            shares.at[lane] = evidence[s].at[lane] / (total.at[lane] + 1e-30F);
        }
        telling[s] = lanes_sum(&shares) / LANES > thrift / (float)count;
    }
}

Thrift thrift_make(Arena* arena, const Problem* problem, uint32_t group, Range frames, Range lags)
{
    const uint32_t count = parts_of(frames, SLICE);
    RealLanes* evidence = problem->thrift > 0 ? ARENA_NEW(arena, RealLanes, count) : NULL;
    bool* telling = evidence ? ARENA_NEW(arena, bool, count) : NULL;
    if (telling) {
        for (uint32_t s = 0; s < count; ++s) {
            evidence[s] = evidence_of(problem, group, part_of(frames, SLICE, s), lags);
        }
        mark(evidence, count, problem->thrift, telling);
    }
    return (Thrift){frames, telling};
}

static void pass_slice(Thrift* self)
{
    self->rest.first = min_i64(self->rest.first + SLICE, self->rest.end);
    self->telling = self->telling ? self->telling + 1 : NULL;
}

Range thrift_next(Thrift* self)
{
    while (length_of(self->rest) > 0 && self->telling && !*self->telling) {
        pass_slice(self);
    }
    const int64_t first = self->rest.first;
    while (length_of(self->rest) > 0 && self->rest.first - first < BLOCK_FRAMES &&
           (!self->telling || *self->telling)) {
        pass_slice(self);
    }
    return (Range){first, self->rest.first};
}
