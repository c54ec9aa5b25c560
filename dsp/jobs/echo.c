/* The echo job: a primary and a reference in, and the primary without the reference's echo out.
 *
 *   reference -> inlet -> distortion -> delay line -> convolver -> tracker -> estimate
 *                                                                                |
 *   primary ---> inlet -> lookahead -----------------------------------------> outlet -> out
 *
 * The learner and the aligner watch these signals, and steer the convolver and the delay line
 * between ticks. */
#include "dsp/jobs/echo.h"

#include "dsp/adapt/learner.h"
#include "dsp/base/fft.h"
#include "dsp/base/float_mode.h"
#include "dsp/base/numbers.h"
#include "dsp/delay/aligner.h"
#include "dsp/input/distortion.h"
#include "dsp/input/inlet.h"
#include "dsp/output/outlet.h"

#include <string.h>

struct Canceller {
    Layout layout;
    Arena arena;
    Settings requested;
    Settings settings; /* in force */
    uint64_t time;     /* frames since the restart */
    bool forgetting;   /* at the next tick */
    Path restored;     /* what the restart began from; its taps are in the convolver */

    Inlet inlet;
    History primary[MAX_CHANNELS], estimate[MAX_CHANNELS];
    Stft stft;
    Distortion distortion;
    Aligner aligner;
    Convolver* convolver;
    Learner learner;
    Outlet outlet;
    Meter meter;
};

static bool in_bounds(const Layout* layout)
{
    return layout->rate >= MIN_RATE && layout->rate <= MAX_RATE && layout->primaries >= 1 &&
           layout->primaries <= MAX_CHANNELS && layout->references >= 1 &&
           layout->references <= MAX_CHANNELS;
}

static void make_stages(Canceller* self)
{
    const Layout* layout = &self->layout;
    const Isa isa = isa_select();
    Arena* arena = &self->arena;
    self->convolver = convolver_new(arena, layout, layout_max_order(layout), isa);
    self->stft = stft_make(arena, layout->rate, isa);
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        self->primary[p] = history_make(arena, layout_recent(layout) + TICK);
        self->estimate[p] = history_make(arena, layout_recent(layout) + TICK);
    }
    self->learner = learner_make(arena, layout, isa, &self->stft, self->convolver);
    aligner_init(&self->aligner, arena, layout, isa, &self->stft, self->learner.comparisons,
                 self->convolver);
    self->distortion = distortion_make(arena, layout, &self->stft, self->learner.comparisons,
                                       (uint32_t)self->aligner.line.longest);
    self->outlet = outlet_make(arena, layout);
}

Canceller* canceller_new(const Layout* layout)
{
    if (!in_bounds(layout) || !fft_acquire()) {
        return NULL;
    }
    Arena arena = {0};
    Canceller* self = ARENA_NEW(&arena, Canceller, 1);
    if (!self) {
        fft_release();
        return NULL;
    }
    self->layout = *layout;
    self->arena = arena;
    self->requested = DEFAULT_SETTINGS;
    make_stages(self);
    if (self->arena.failed) {
        canceller_free(self);
        return NULL;
    }
    canceller_restart(self, NULL);
    return self;
}

void canceller_free(Canceller* self)
{
    if (self) {
        Arena arena = self->arena;
        arena_free(&arena);
        fft_release();
    }
}

void canceller_restart(Canceller* self, const Path* path)
{
    convolver_restart(self->convolver);
    self->restored = path ? *path : (Path){0};
    for (uint32_t p = 0; p < self->layout.primaries; ++p) {
        history_clear(&self->primary[p]);
        history_clear(&self->estimate[p]);
        for (uint32_t r = 0; self->restored.length > 0 && r < self->layout.references; ++r) {
            memmove(convolver_draft(self->convolver, p, r), self->restored.taps[p][r],
                    self->restored.length * sizeof(float));
        }
    }
    convolver_publish(self->convolver, self->restored.length);
    self->inlet = (Inlet){0};
    self->meter = (Meter){0};
    self->time = 0;
    self->forgetting = false;
}

void canceller_configure(Canceller* self, const Settings* settings)
{
    self->requested = *settings;
    self->requested.adapt &= settings->enabled;
}

void canceller_forget(Canceller* self)
{
    self->forgetting = true;
}

/* The rest of a restart, which depends on the settings that follow it. */
static void begin(Canceller* self)
{
    const Settings* settings = &self->requested;
    const uint32_t lookahead = outlet_lookahead(&self->layout, settings);
    const double delay = self->restored.length > 0 ? self->restored.delay : -(double)lookahead;
    self->settings = *settings;
    outlet_restart(&self->outlet, settings);
    distortion_restart(&self->distortion, &self->restored, settings);
    aligner_restart(&self->aligner, delay, self->restored.drift, lookahead);
    aligner_obey(&self->aligner, settings, lookahead);
    learner_restart(&self->learner, settings);
}

static void forget(Canceller* self)
{
    convolver_publish(self->convolver, 0);
    distortion_forget(&self->distortion);
    aligner_forget(&self->aligner);
    learner_notify(&self->learner, CHANGE_PATH);
    meter_forget(&self->meter);
    self->forgetting = false;
}

/* Settings that would click wait until what they affect has faded out. */
static void adopt_settings(Canceller* self)
{
    const Layout* layout = &self->layout;
    const Settings* wanted = &self->requested;
    const uint32_t lookahead = outlet_lookahead(layout, wanted);
    Fades fades = {
        .estimate = aligner_must_move(&self->aligner, wanted, lookahead),
        .output = outlet_latency(layout, wanted) != outlet_latency(layout, &self->settings) ||
                  lookahead != self->outlet.lookahead,
    };
    if (self->time == 0 ||
        (outlet_has_faded(&self->outlet, fades) && learner_can_adopt(&self->learner, wanted))) {
        self->settings = *wanted;
        learner_notify(&self->learner, aligner_obey(&self->aligner, wanted, lookahead));
        fades = (Fades){0};
    }
    outlet_begin_tick(&self->outlet, &self->settings, fades);
    self->outlet.limiting |= wanted->protect;
}

static void begin_tick(Canceller* self)
{
    if (self->time == 0) {
        begin(self);
    }
    if (self->forgetting) {
        forget(self);
    }
    adopt_settings(self);
    distortion_begin_tick(&self->distortion, &self->settings);
    aligner_begin_tick(&self->aligner, &self->settings);
    learner_begin_tick(&self->learner, &self->settings, &self->requested);
}

static Span read_inputs(Canceller* self, const float* const primary[],
                        const float* const reference[], uint32_t offset, uint32_t frames)
{
    const uint32_t first = (uint32_t)(self->time % TICK);
    Span span = {.time = self->time, .frames = frames};
    float centred[TICK];
    for (uint32_t r = 0; r < self->layout.references; ++r) {
        Input* input = &self->inlet.references[r];
        input_centre(input, input_read(input, reference[r], offset, first, frames), frames,
                     centred);
        distortion_process(&self->distortion, r, first, frames, centred);
        span.reference[r] = delay_line_process(&self->aligner.line, r, centred, first, frames);
        span.played[r] = history_end(&self->aligner.line.input[r]) - frames;
    }
    for (uint32_t p = 0; p < self->layout.primaries; ++p) {
        Input* input = &self->inlet.primaries[p];
        const float* samples = input_read(input, primary[p], offset, first, frames);
        input_centre(input, outlet_admit(&self->outlet, p, samples, frames), frames, centred);
        history_write(&self->primary[p], centred, frames);
        span.primary[p] = history_end(&self->primary[p]) - frames;
    }
    return span;
}

static void estimate_echo(Canceller* self, Span* span, float estimate[MAX_CHANNELS][TICK])
{
    convolver_process(self->convolver, span, (float*[]){estimate[0], estimate[1]});
    for (uint32_t p = 0; p < self->layout.primaries; ++p) {
        history_write(&self->estimate[p], estimate[p], span->frames);
        span->estimate[p] = history_end(&self->estimate[p]) - span->frames;
    }
    learner_process(&self->learner, span, aligner_arrival(&self->aligner),
                    (float*[]){estimate[0], estimate[1]});
}

/* The tick that has just ended. */
static Span whole_tick(const Canceller* self)
{
    Span tick = {.time = self->time - TICK, .frames = TICK};
    for (uint32_t r = 0; r < self->layout.references; ++r) {
        tick.reference[r] = history_end(&self->aligner.line.output[r]) - TICK;
    }
    for (uint32_t p = 0; p < self->layout.primaries; ++p) {
        tick.primary[p] = history_end(&self->primary[p]) - TICK;
        tick.estimate[p] = history_end(&self->estimate[p]) - TICK;
    }
    return tick;
}

static void end_tick(Canceller* self)
{
    const Span tick = whole_tick(self);
    learner_end_tick(&self->learner, &tick);
    distortion_end_tick(&self->distortion, &tick, &self->settings, self->aligner.line.input,
                        (uint32_t)lround(self->aligner.line.delay), self->convolver);
    Levels levels = inlet_end_tick(&self->inlet, &self->layout, self->settings.protect);
    outlet_end_tick(&self->outlet, &tick, &levels);
    meter_watch(&self->meter, &levels, self->layout.rate);
    const uint32_t taps = learner_taps(&self->layout, &self->settings);
    const Findings findings = learner_joint_findings(&self->learner);
    learner_notify(&self->learner,
                   aligner_end_tick(&self->aligner, &tick, &self->settings, taps, &findings));
}

static void process_span(Canceller* self, const float* const primary[],
                         const float* const reference[], float* const out[], uint32_t offset,
                         uint32_t frames)
{
    if (self->time % TICK == 0) {
        begin_tick(self);
    }
    Span span = read_inputs(self, primary, reference, offset, frames);
    float estimate[MAX_CHANNELS][TICK];
    estimate_echo(self, &span, estimate);
    for (uint32_t p = 0; p < self->layout.primaries; ++p) {
        const float* samples = outlet_process(&self->outlet, &span, p, estimate[p],
                                              learner_findings(&self->learner, p));
        if (out[p]) {
            memcpy(out[p] + offset, samples, frames * sizeof(float));
        }
    }
    self->time += frames;
    if (span_ends_tick(&span)) {
        end_tick(self);
    }
}

void canceller_process(Canceller* self, const float* const primary[],
                       const float* const reference[], float* const out[], uint32_t frames)
{
    const FloatMode hosts = float_mode_exchange(FLOAT_MODE_FLUSH);
    for (uint32_t done = 0; done < frames;) {
        const uint32_t count = min_u32(frames - done, TICK - (uint32_t)(self->time % TICK));
        process_span(self, primary, reference, out, done, count);
        done += count;
    }
    float_mode_exchange(hosts);
}

Report canceller_report(const Canceller* self)
{
    const Layout* layout = &self->layout;
    const Path* path = &self->restored;
    return (Report){
        .latency = outlet_latency(layout, &self->requested),
        .taps = learner_taps(layout, &self->requested),
        .reduction_db = meter_reduction_db(&self->meter),
        .memory_s = learner_memory(layout, &self->requested),
        .lag_ms =
            1000 * (self->time > 0 ? aligner_lag(&self->aligner) : path->delay) / layout->rate,
        .drift_ppm = 1e6 * (self->time > 0 ? self->aligner.drift.rate : path->drift),
        .status = meter_status(&self->meter, &self->requested),
    };
}

Path canceller_path(const Canceller* self)
{
    Path path = self->restored;
    if (self->time > 0) {
        path = aligner_origin(&self->aligner);
        for (uint32_t r = 0; r < self->layout.references; ++r) {
            memcpy(path.curve[r], self->distortion.speakers[r].curve, sizeof path.curve[r]);
        }
    }
    path.rate = self->layout.rate;
    path.length = convolver_length(self->convolver);
    for (uint32_t p = 0; p < self->layout.primaries; ++p) {
        for (uint32_t r = 0; r < self->layout.references; ++r) {
            path.taps[p][r] = convolver_taps(self->convolver, p, r);
        }
    }
    return path;
}

uint32_t canceller_path_serial(const Canceller* self)
{
    return convolver_serial(self->convolver);
}
