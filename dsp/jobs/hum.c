/* The hum job: its reference is an oscillator that it locks to the supply.
 *
 *   in -> inlet ------------------------> ceiling -> subtract -> monitor -> bypass -> out
 *           `--> mains learner --hum--------^ */
#include "dsp/jobs/hum.h"

#include "dsp/adapt/mains/mains_learner.h"
#include "dsp/base/float_mode.h"
#include "dsp/input/inlet.h"
#include "dsp/output/plain_outlet.h"

#include <string.h>

/* The report is drawn up so often, for it takes a logarithm for each harmonic. */
static const double REPORT_S = 0.02;

struct Hum {
    double rate;
    Arena arena;
    HumSettings requested;
    HumSettings settings; /* in force */
    uint64_t time;        /* frames since the restart */
    bool forgetting;      /* at the next tick */

    Input input;
    MainsLearner learner;
    PlainOutlet outlet;
    HumReport report;
};

Hum* hum_new(double rate)
{
    if (!(rate >= MIN_RATE && rate <= MAX_RATE) || !fft_acquire()) {
        return NULL;
    }
    Arena arena = {0};
    Hum* self = ARENA_NEW(&arena, Hum, 1);
    if (!self) {
        fft_release();
        return NULL;
    }
    self->rate = rate;
    self->arena = arena;
    self->requested = DEFAULT_HUM_SETTINGS;
    mains_learner_init(&self->learner, &self->arena, rate);
    if (self->arena.failed) {
        hum_free(self);
        return NULL;
    }
    hum_restart(self, NULL);
    return self;
}

void hum_free(Hum* self)
{
    if (self) {
        Arena arena = self->arena;
        arena_free(&arena);
        fft_release();
    }
}

void hum_restart(Hum* self, const HumProfile* profile)
{
    mains_learner_restart(&self->learner, profile);
    mains_learner_report(&self->learner, &self->report);
    self->outlet = plain_outlet_make(self->rate, true, false);
    self->time = 0;
    self->forgetting = false;
}

void hum_configure(Hum* self, const HumSettings* settings)
{
    self->requested = *settings;
}

void hum_forget(Hum* self)
{
    self->forgetting = true;
}

static void begin_tick(Hum* self)
{
    const HumSettings* settings = &self->settings;
    self->settings = self->requested;
    if (self->time == 0) {
        self->outlet = plain_outlet_make(self->rate, settings->enabled, settings->monitor_removed);
    }
    if (self->forgetting) {
        mains_learner_forget(&self->learner);
        self->forgetting = false;
    }
    plain_outlet_begin_tick(&self->outlet, settings->enabled, settings->monitor_removed);
}

static void end_tick(Hum* self)
{
    mains_learner_end_tick(&self->learner, self->input.samples, &self->settings);
    plain_outlet_end_tick(&self->outlet, self->input.samples);
    if (self->time / TICK % (uint64_t)(REPORT_S * self->rate / TICK) == 0) {
        mains_learner_report(&self->learner, &self->report);
    }
}

static void process_span(Hum* self, const float* in, float* out, uint32_t offset, uint32_t frames)
{
    const uint32_t first = (uint32_t)(self->time % TICK);
    if (first == 0) {
        begin_tick(self);
    }
    const float* primary = input_read(&self->input, in, offset, first, frames);
    float samples[TICK];
    mains_learner_process(&self->learner, primary, frames, &self->settings, samples);
    plain_outlet_process(&self->outlet, primary, first, frames, samples);
    if (out) {
        memcpy(out + offset, samples, frames * sizeof(float));
    }
    self->time += frames;
    if (first + frames == TICK) {
        end_tick(self);
    }
}

void hum_process(Hum* self, const float* in, float* out, uint32_t frames)
{
    const FloatMode hosts = float_mode_exchange(FLOAT_MODE_FLUSH);
    for (uint32_t done = 0; done < frames;) {
        const uint32_t count = min_u32(frames - done, TICK - (uint32_t)(self->time % TICK));
        process_span(self, in, out, done, count);
        done += count;
    }
    float_mode_exchange(hosts);
}

HumReport hum_report(const Hum* self)
{
    HumReport report = self->report;
    report.status = !self->requested.enabled              ? HUM_BYPASSED
                    : silence_holds(self->outlet.silence) ? HUM_NO_INPUT
                    : !self->requested.adapt              ? HUM_FROZEN
                    : report.frequency_hz > 0             ? HUM_CANCELLING
                                                          : HUM_SEARCHING;
    return report;
}

const HumProfile* hum_profile(const Hum* self)
{
    return &self->learner.profile;
}

uint32_t hum_profile_serial(const Hum* self)
{
    return self->learner.serial;
}
