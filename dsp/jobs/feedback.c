/* The feedback job: its own output is its reference.
 *
 *   in -> inlet -------------------> send --+--> out
 *           |                        ^ |    |
 *           `---> learner -estimate--' |    |
 *                   ^ ^----------------'    |
 *                   `------ one tick <------'
 *
 * The reference is a tick old, so that a tick's estimate does not wait for that tick's output. No
 * round trip through a sound card and the air is shorter. */
#include "dsp/jobs/feedback.h"

#include "dsp/adapt/loop/loop_learner.h"
#include "dsp/base/fft.h"
#include "dsp/base/float_mode.h"
#include "dsp/input/inlet.h"
#include "dsp/output/loop/send.h"

#include <string.h>

struct Feedback {
    Layout layout;
    Arena arena;
    FeedbackSettings requested;
    FeedbackSettings settings; /* in force */
    uint64_t time;             /* frames since the restart */

    Input input;
    History played; /* the output */
    LoopLearner learner;
    Send send;
};

Feedback* feedback_new(double rate)
{
    if (!(rate >= MIN_RATE && rate <= MAX_RATE) || !fft_acquire()) {
        return NULL;
    }
    Arena arena = {0};
    Feedback* self = ARENA_NEW(&arena, Feedback, 1);
    if (!self) {
        fft_release();
        return NULL;
    }
    self->layout = (Layout){.rate = rate, .primaries = 1, .references = 1};
    self->arena = arena;
    self->requested = DEFAULT_FEEDBACK_SETTINGS;
    self->played = history_make(&self->arena, layout_history(&self->layout) + 2 * TICK);
    loop_learner_init(&self->learner, &self->arena, &self->layout, feedback_max_taps(rate));
    if (self->arena.failed) {
        feedback_free(self);
        return NULL;
    }
    feedback_restart(self, NULL);
    return self;
}

void feedback_free(Feedback* self)
{
    if (self) {
        Arena arena = self->arena;
        arena_free(&arena);
        fft_release();
    }
}

void feedback_restart(Feedback* self, const Path* path)
{
    const uint32_t length = path ? min_u32(path->length, feedback_max_taps(self->layout.rate)) : 0;
    loop_learner_restart(&self->learner, path ? path->taps[0][0] : NULL, length);
    send_restart(&self->send, self->layout.rate, &self->requested, &self->learner.findings);
    history_clear(&self->played);
    self->time = 0;
}

void feedback_configure(Feedback* self, const FeedbackSettings* settings)
{
    self->requested = *settings;
}

void feedback_forget(Feedback* self)
{
    loop_learner_forget(&self->learner);
}

static void begin_tick(Feedback* self)
{
    self->settings = self->requested;
    if (self->time == 0) {
        send_restart(&self->send, self->layout.rate, &self->settings, &self->learner.findings);
    }
    send_begin_tick(&self->send, &self->settings, &self->learner.findings);
}

static void end_tick(Feedback* self)
{
    const FeedbackSettings* settings = &self->settings;
    const uint32_t order = (uint32_t)lround(settings->length_ms * self->layout.rate / 1000);
    const Span tick = {.reference = {history_end(&self->played) - 2 * TICK},
                       .time = self->time - TICK,
                       .frames = TICK};
    loop_learner_observe(&self->learner, &tick, &self->send.loop, feedback_learns(settings));
    send_end_tick(&self->send, self->input.samples, settings, &self->learner.findings);
    loop_learner_learn(&self->learner, &tick, &self->send.loop, order, feedback_learns(settings));
}

static void process_span(Feedback* self, const float* in, float* out, uint32_t offset,
                         uint32_t frames)
{
    const uint32_t first = (uint32_t)(self->time % TICK);
    if (first == 0) {
        begin_tick(self);
    }
    const Span span = {.reference = {history_end(&self->played) - TICK},
                       .primary = {input_read(&self->input, in, offset, first, frames)},
                       .time = self->time,
                       .frames = frames};
    float samples[TICK];
    loop_learner_process(&self->learner, &span, samples);
    send_process(&self->send, span.primary[0], first, frames, samples);
    history_write(&self->played, samples, frames);
    if (out) {
        memcpy(out + offset, samples, frames * sizeof(float));
    }
    self->time += frames;
    if (span_ends_tick(&span)) {
        end_tick(self);
    }
}

void feedback_process(Feedback* self, const float* in, float* out, uint32_t frames)
{
    const FloatMode hosts = float_mode_exchange(FLOAT_MODE_FLUSH);
    for (uint32_t done = 0; done < frames;) {
        const uint32_t count = min_u32(frames - done, TICK - (uint32_t)(self->time % TICK));
        process_span(self, in, out, done, count);
        done += count;
    }
    float_mode_exchange(hosts);
}

FeedbackReport feedback_report(const Feedback* self)
{
    return send_report(&self->send, &self->requested, &self->learner.findings);
}

Path feedback_path(const Feedback* self)
{
    const KeptPath* kept = &self->learner.kept;
    return (Path){.rate = self->layout.rate, .length = kept->length, .taps = {{kept->taps}}};
}

uint32_t feedback_path_serial(const Feedback* self)
{
    return self->learner.kept.serial;
}
