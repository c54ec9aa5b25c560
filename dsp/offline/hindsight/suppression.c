/* The residual's power is taken to be a share of the estimate's, spread a little in time and
 * frequency: R = leak Y. Each group's leak is the most likely one, given that a cell's power is R,
 * the noise, and at times a voice. Where the whole frame holds no more than R and the noise
 * explain, the margin is wide; near a voice, before it as well as after, it is narrow:
 *
 *   gain = 1 / (1 + (margin R / |E|^2)^2) */
#include "dsp/offline/hindsight/suppression.h"

#include "dsp/base/numbers.h"

enum {
    MARGIN_HOPS = 32,
    TASK_FRAMES = 128,
    LEAK_ROUNDS = 12,
    VOICE_REACH = 3, /* frames to each side of a voice that count as its own */
};

static const float RINGING = 0.6F; /* of Y's power that is left a frame later */
static const float BROADBAND =
    0.02F;                      /* of the mean over all bands that distortion brings to each */
static const float OUTLIER = 4; /* times the expected power, where a cell is half believed */
static const float MARGIN_IN_TALK = 1.5F;
static const float MARGIN_ALONE = 60;
static const float ALONE = 10; /* a frame's power over the expected, up to which it has no voice */
static const float TALK = 40;  /* and from which it surely has */
static const float NO_POWER = 1e-18F;

typedef struct {
    const Transforms* transforms;
    const float *error_samples, *echo_samples;
    Subbands error,
        echo;         /* `echo` comes to hold R in its real parts, and the noise in the others */
    float* broadband; /* [frames] */
    float* margins;   /* [frames] */
    float depth;
    float* excess;
} Suppression;

uint32_t suppression_margin(const Transforms* transforms)
{
    return MARGIN_HOPS * transforms->geometry.hop;
}

static Range all_frames(const Suppression* self)
{
    return (Range){0, self->error.frames};
}

static void analyse(void* context, uint32_t index, uint32_t thread)
{
    const Suppression* self = context;
    const Range frames = part_of(all_frames(self), TASK_FRAMES, index);
    const int64_t first = frames.first * self->transforms->geometry.hop;
    transforms_analyse(self->transforms, thread, self->error_samples + first, &self->error, frames,
                       0);
    transforms_analyse(self->transforms, thread, self->echo_samples + first, &self->echo, frames,
                       0);
    for (int64_t t = frames.first; t < frames.end; ++t) {
        for (uint32_t g = 0; g < self->echo.groups; ++g) {
            self->broadband[t] +=
                group_energy(subbands_at(&self->echo, g, t)) / (float)(self->echo.groups * LANES);
        }
    }
}

/* A loudspeaker distorts more as it plays louder, so the share grows with the level. */
static void spread(const Suppression* self, ComplexLanes* y)
{
    RealLanes held = {0};
    float mean = NO_POWER;
    for (uint32_t t = 0; t < self->echo.frames; ++t) {
        mean += self->broadband[t] / (float)self->echo.frames;
    }
    for (uint32_t t = 0; t < self->echo.frames; ++t) {
        const float common = BROADBAND * self->broadband[t] + group_energy(&y[t]) / LANES / 2;
        for (int lane = 0; lane < LANES; ++lane) {
            const float power =
                (bin_power(&y[t], lane) / 2 + common) * (1 + self->broadband[t] / mean);
            held.at[lane] = power > 0 ? fmaxf(power, RINGING * held.at[lane]) : 0;
            y[t].re[lane] = held.at[lane];
        }
    }
}

/* Multiplicative updates under the Itakura-Saito divergence, in which cells that are far louder
 * than expected count less and less. So they find the floor under a voice. */
static void fit_leak(const ComplexLanes* e, const ComplexLanes* y, uint32_t frames, float* leak,
                     float* noise)
{
    double sums[2][2] = {{1e-30, 1e-30}, {1e-30, 1e-30}};
    for (uint32_t t = 0; t < frames; ++t) {
        RealLanes terms[4];
        for (int lane = 0; lane < LANES; ++lane) {
            const float residual = *leak * y[t].re[lane];
            const float expected = residual + *noise + NO_POWER;
            const float ratio = fminf(bin_power(&e[t], lane) / expected, 1e6F);
            const float belief = ratio > 0 ? 1 / (1 + ratio * ratio / (OUTLIER * OUTLIER)) : 0;
            terms[0].at[lane] = belief * residual / expected;
            terms[1].at[lane] = terms[0].at[lane] * ratio;
            terms[2].at[lane] = belief - terms[0].at[lane];
            terms[3].at[lane] = terms[2].at[lane] * ratio;
        }
        for (int i = 0; i < 4; ++i) {
            sums[i / 2][i % 2] += (double)lanes_sum(&terms[i]);
        }
    }
    const double believed_mean = 0.84; /* of the ratio, where the model holds */
    *leak = (float)fmin((double)*leak * pow(sums[0][1] / sums[0][0] / believed_mean, 2), 1);
    *noise *= (float)pow(sums[1][1] / sums[1][0] / believed_mean, 2);
}

static void model_group(void* context, uint32_t group, uint32_t thread)
{
    (void)thread;
    const Suppression* self = context;
    const uint32_t frames = self->error.frames;
    const ComplexLanes* e = subbands_at(&self->error, group, 0);
    ComplexLanes* y = subbands_at(&self->echo, group, 0);
    spread(self, y);
    double inverses = 0;
    double count = 0;
    for (uint32_t t = 0; t < frames; ++t) {
        const float energy = group_energy(&e[t]);
        inverses += energy > NO_POWER ? LANES / (double)energy : 0;
        count += energy > NO_POWER;
    }
    float leak = 1e-2F;
    float noise = count > 0 ? (float)(count / inverses) : 0;
    for (int round = 0; round < LEAK_ROUNDS; ++round) {
        fit_leak(e, y, frames, &leak, &noise);
    }
    for (uint32_t t = 0; t < frames; ++t) {
        for (int lane = 0; lane < LANES; ++lane) {
            y[t].re[lane] *= leak;
            y[t].im[lane] = noise;
        }
    }
}

static float talk_at(const Suppression* self, int64_t frame)
{
    float heard = 0;
    float expected = NO_POWER;
    for (uint32_t g = 0; g < self->error.groups; ++g) {
        const ComplexLanes* model = subbands_at(&self->echo, g, frame);
        heard += group_energy(subbands_at(&self->error, g, frame));
        for (int lane = 0; lane < LANES; ++lane) {
            expected += model->re[lane] + model->im[lane];
        }
    }
    return clampf(logf(heard / expected / ALONE + NO_POWER) / logf(TALK / ALONE), 0, 1);
}

static void set_margins(const Suppression* self)
{
    float* talk = self->broadband;
    for (uint32_t t = 0; t < self->error.frames; ++t) {
        talk[t] = talk_at(self, t);
    }
    for (int64_t t = 0; t < self->error.frames; ++t) {
        const Range near = overlap(widened((Range){t, t + 1}, VOICE_REACH), all_frames(self));
        float most = 0;
        for (int64_t other = near.first; other < near.end; ++other) {
            most = fmaxf(most, talk[other]);
        }
        self->margins[t] = MARGIN_ALONE * powf(MARGIN_IN_TALK / MARGIN_ALONE, most);
    }
}

/* Leaves in `error` the part that is to go. The noise stays as loud as it is, so that it does not
 * come and go with the echo. */
static void mask_group(void* context, uint32_t group, uint32_t thread)
{
    (void)thread;
    const Suppression* self = context;
    ComplexLanes* e = subbands_at(&self->error, group, 0);
    const ComplexLanes* model = subbands_at(&self->echo, group, 0);
    for (uint32_t t = 0; t < self->error.frames; ++t) {
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = bin_power(&e[t], lane) + NO_POWER;
            const float ratio = fminf(self->margins[t] * model[t].re[lane] / power, 1e6F);
            const float least =
                fmaxf(self->depth, sqrtf(model[t].im[lane] / (model[t].im[lane] + power)));
            const float loss = 1 - fmaxf(1 / (1 + ratio * ratio), least);
            e[t].re[lane] *= loss;
            e[t].im[lane] *= loss;
        }
    }
}

static void synthesise(void* context, uint32_t index, uint32_t thread)
{
    const Suppression* self = context;
    const Range hops = part_of(all_frames(self), TASK_FRAMES, index);
    transforms_synthesise(self->transforms, thread, &self->error, NULL, all_frames(self), hops,
                          self->excess + hops.first * self->transforms->geometry.hop);
}

/* Band frame 0 is centred ANALYSIS_REACH hops into the samples. */
void suppression_add(Work* work, const Transforms* transforms, const float* error,
                     const float* echo, uint32_t length, double depth, float* removed)
{
    const uint32_t hop = transforms->geometry.hop;
    const uint32_t groups = transforms->geometry.groups;
    const uint32_t frames = length / hop - ANALYSIS_HOPS;
    Arena arena = {0};
    Suppression self = {transforms,
                        error,
                        echo,
                        subbands_make(&arena, groups, frames, 1),
                        subbands_make(&arena, groups, frames, 1),
                        ARENA_NEW(&arena, float, frames),
                        ARENA_NEW(&arena, float, frames),
                        (float)depth,
                        ARENA_NEW(&arena, float, frames* hop)};
    if (work_has_memory(work, &arena)) {
        work_share(work, analyse, &self, divide_up(frames, TASK_FRAMES));
        work_share(work, model_group, &self, groups);
        set_margins(&self);
        work_share(work, mask_group, &self, groups);
        work_share(work, synthesise, &self, divide_up(frames, TASK_FRAMES));
        for (uint32_t n = 0; n < length - 2 * MARGIN_HOPS * hop; ++n) {
            removed[n] += self.excess[(MARGIN_HOPS - ANALYSIS_REACH) * hop + n];
        }
    }
    arena_free(&arena);
}
