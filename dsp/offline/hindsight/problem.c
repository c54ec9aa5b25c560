#include "dsp/offline/hindsight/problem.h"

#include "dsp/base/numbers.h"

#include <string.h>

static const double LONGEST_S = 3;
static const double EARLIEST_S = 0.35;
static const uint32_t MOST_TAPS = 320; /* of all inputs in a band: the time goes with its square */
static const uint32_t EARLY_TAPS_IN_ALL = 10;

/* The bands are oversampled, so a frame brings only this share of a new measurement. */
static const float NOVELTY = 0.5F;

/* No error is believed to be smaller than this share of the estimate's power, which is about what
 * the bank's aliases leave. */
static const float DEEPEST = 1e-5F;
static const float FRESH_FLOOR = 0.03F; /* of a band's mean power */
static const float NO_POWER = 1e-16F;

Range problem_lags(const Transforms* transforms, uint32_t inputs)
{
    const int64_t most = MOST_TAPS / inputs;
    const int64_t early = min_i64(transforms_frames(transforms, EARLIEST_S), most / 5);
    return (Range){-early, min_i64(transforms_frames(transforms, LONGEST_S), most - early)};
}

Range problem_early_lags(const Problem* self)
{
    return (Range){-1, max_u32(EARLY_TAPS_IN_ALL / self->input.channels, 3) - 1};
}

Problem problem_make(Arena* arena, Work* work, const Transforms* transforms, uint32_t groups,
                     uint32_t frames, uint32_t inputs)
{
    return (Problem){
        .work = work,
        .transforms = transforms,
        .kernels = normal_kernels(work->isa),
        .lags = problem_lags(transforms, inputs),
        .input = subbands_make(arena, groups, frames, inputs),
        .target = subbands_make(arena, groups, frames, 1),
        .estimate = subbands_make(arena, groups, frames, 1),
        .weights = ARENA_NEW(arena, RealLanes, (size_t)groups * frames),
        .gains = ARENA_NEW(arena, float, frames),
        .learns = ARENA_NEW(arena, bool, frames),
    };
}

void problem_narrow(Problem* self, uint32_t groups)
{
    self->input.groups = self->target.groups = self->estimate.groups = groups;
}

Problem problem_low_bands(const Problem* self)
{
    Problem low = *self;
    problem_narrow(&low, transforms_groups(self->transforms, LOW_BANDS_HZ));
    return low;
}

Regressors problem_regressors(const Problem* self, uint32_t group, Range frames, Range lags)
{
    const uint32_t inputs = self->input.channels;
    return (Regressors){subbands_at(&self->input, group, frames.first - (lags.end - 1)), inputs,
                        inputs * (uint32_t)length_of(lags), (uint32_t)length_of(frames)};
}

static inline float error_power(const Problem* self, uint32_t group, int64_t frame, int lane)
{
    const ComplexLanes* d = subbands_at(&self->target, group, frame);
    const ComplexLanes* y = subbands_at(&self->estimate, group, frame);
    const float gain = self->gains[frame];
    const float re = d->re[lane] - gain * y->re[lane];
    const float im = d->im[lane] - gain * y->im[lane];
    return re * re + im * im + DEEPEST * gain * gain * bin_power(y, lane);
}

static float smoothed(float before, float value, float after)
{
    return 0.5F * value + 0.25F * (before + after);
}

/* Smoothed over the neighbouring bands. */
static RealLanes local_power(const Problem* self, uint32_t group, int64_t frame)
{
    float row[LANES + 2];
    for (int lane = 0; lane < LANES; ++lane) {
        row[lane + 1] = error_power(self, group, frame, lane);
    }
    row[0] = group > 0 ? error_power(self, group - 1, frame, LANES - 1) : row[2];
    row[LANES + 1] =
        group + 1 < self->target.groups ? error_power(self, group + 1, frame, 0) : row[LANES - 1];
    RealLanes power;

    for (int lane = 0; lane < LANES; ++lane) {
        power.at[lane] = smoothed(row[lane], row[lane + 1], row[lane + 2]);
    }
    return power;
}

typedef struct {
    const Problem* problem;
    Range frames;
    bool fresh;
} Weighing;

static RealLanes least_power(const Weighing* weighing, uint32_t group)
{
    const float share = FRESH_FLOOR / (float)length_of(weighing->frames);
    RealLanes least;
    for (int lane = 0; lane < LANES; ++lane) {
        least.at[lane] = NO_POWER;
    }
    for (int64_t t = weighing->frames.first; weighing->fresh && t < weighing->frames.end; ++t) {
        const ComplexLanes* d = subbands_at(&weighing->problem->target, group, t);
        for (int lane = 0; lane < LANES; ++lane) {
            least.at[lane] += share * bin_power(d, lane);
        }
    }
    return least;
}

/* Digital silence says nothing of the path. */
static void weigh_group(void* context, uint32_t group, uint32_t thread)
{
    (void)thread;
    const Weighing* weighing = context;
    const Problem* self = weighing->problem;
    const Range frames = weighing->frames;
    const RealLanes least = least_power(weighing, group);
    RealLanes now = local_power(self, group, frames.first);
    RealLanes before = now;

    for (int64_t t = frames.first; t < frames.end; ++t) {
        const RealLanes after = t + 1 < frames.end ? local_power(self, group, t + 1) : now;
        const ComplexLanes* d = subbands_at(&self->target, group, t);
        const float share = self->learns[t] ? NOVELTY : 0;
        RealLanes weights;
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = smoothed(before.at[lane], now.at[lane], after.at[lane]);
            weights.at[lane] = (d->re[lane] != 0 ? share : 0) / (power + least.at[lane]);
        }
        *problem_weights(self, group, t) = weights;
        before = now;
        now = after;
    }
}

void problem_weigh(const Problem* self, Range frames, bool fresh)
{
    Weighing weighing = {self, frames, fresh};
    work_share(self->work, weigh_group, &weighing, self->target.groups);
}

double problem_likelihood(const Problem* self, Range frames)
{
    double sum = 0;
    for (uint32_t g = 0; g < self->target.groups; ++g) {
        for (int64_t t = frames.first; t < frames.end; ++t) {
            const float* weights = problem_weights(self, g, t)->at;
            double product = 1;
            for (int lane = 0; lane < LANES; ++lane) {
                product *= weights[lane] > 0 ? (double)weights[lane] : 1;
            }
            sum += log(product);
        }
    }
    return (double)NOVELTY * sum;
}

bool problem_weighted(const Problem* self, uint32_t group, Range frames, Weighted* restrict out)
{
    bool learns = false;
    for (int64_t t = frames.first, n = 0; t < frames.end; ++t, ++n) {
        const ComplexLanes* d = subbands_at(&self->target, group, t);
        const ComplexLanes* y = subbands_at(&self->estimate, group, t);
        const RealLanes* weights = problem_weights(self, group, t);
        const float gain = self->learns[t] ? self->gains[t] : 0;
        for (int lane = 0; lane < LANES; ++lane) {
            const float weight = gain * weights->at[lane];
            out->weights[n].at[lane] = gain * weight;
            out->errors[n].re[lane] = weight * (d->re[lane] - gain * y->re[lane]);
            out->errors[n].im[lane] = weight * (d->im[lane] - gain * y->im[lane]);
        }
        learns |= self->learns[t];
    }
    return learns;
}
