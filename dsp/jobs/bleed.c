/* The bleed job: several microphones in, and each without the others' sound out.
 *
 *   microphones -> inlet -> cross loop -> estimate -> outlet -> out
 *                            |      ^
 *                   outputs  v      |  branches
 *                          leak network
 *
 * The loop subtracts the other microphones' outputs frame by frame, through filters that the
 * network lays out for each tick, and learns between ticks. For distant microphones, the estimate
 * waits on its way to the outlet, and the network's precursors are added to it. */
#include "dsp/jobs/bleed.h"

#include "dsp/adapt/leaks/network.h"
#include "dsp/base/fft.h"
#include "dsp/base/float_mode.h"
#include "dsp/input/inlet.h"
#include "dsp/output/cross_loop.h"
#include "dsp/output/outlet.h"

#include <string.h>

struct Debleeder {
    Layout layout; /* the microphones as primaries, with no reference from outside */
    Arena arena;
    BleedSettings requested;
    Settings settings; /* in force at the outlet */
    bool learning;     /* in this tick */
    uint64_t time;     /* frames since the restart */
    bool forgetting;   /* at the next tick */

    Inlet inlet;
    History centred[MAX_MICROPHONES];
    History taken[MAX_MICROPHONES];          /* by the loop */
    float precursors[MAX_MICROPHONES][TICK]; /* of this tick, while the outlet looks ahead */
    LeakNetwork* network;
    Branches* branches; /* of this tick */
    CrossLoop loop;
    Outlet outlet;
    Meter meters[MAX_MICROPHONES];
};

static void make_stages(Debleeder* self)
{
    const Layout* layout = &self->layout;
    const Layout leaks = bleed_layout(layout->rate, layout->primaries);
    const uint32_t lookahead =
        outlet_lookahead(layout, &(Settings){.lookahead_ms = MAX_LOOKAHEAD_MS});
    for (uint32_t i = 0; i < layout->primaries; ++i) {
        self->centred[i] = history_make(&self->arena, layout_recent(layout) + lookahead + TICK);
        self->taken[i] = history_make(&self->arena, lookahead + TICK);
    }
    self->network =
        leak_network_new(&self->arena, &leaks, bleed_max_taps(layout->rate), isa_select());
    self->outlet = outlet_make(&self->arena, layout);
}

Debleeder* debleeder_new(double rate, uint32_t microphones)
{
    const bool in_bounds = rate >= MIN_RATE && rate <= MAX_RATE && microphones >= MIN_MICROPHONES &&
                           microphones <= MAX_MICROPHONES;
    if (!in_bounds || !fft_acquire()) {
        return NULL;
    }
    Arena arena = {0};
    Debleeder* self = ARENA_NEW(&arena, Debleeder, 1);
    if (!self) {
        fft_release();
        return NULL;
    }
    self->layout = (Layout){.rate = rate, .primaries = microphones};
    self->arena = arena;
    self->requested = DEFAULT_BLEED_SETTINGS;
    make_stages(self);
    if (self->arena.failed) {
        debleeder_free(self);
        return NULL;
    }
    debleeder_restart(self, NULL);
    return self;
}

void debleeder_free(Debleeder* self)
{
    if (self) {
        Arena arena = self->arena;
        arena_free(&arena);
        fft_release();
    }
}

void debleeder_restart(Debleeder* self, const Path* paths)
{
    leak_network_restart(self->network, paths ? paths : &(Path){0});
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        history_clear(&self->centred[i]);
        history_clear(&self->taken[i]);
        self->meters[i] = (Meter){0};
    }
    self->inlet = (Inlet){0};
    self->loop = (CrossLoop){0};
    self->time = 0;
    self->forgetting = false;
}

void debleeder_configure(Debleeder* self, const BleedSettings* settings)
{
    self->requested = *settings;
}

void debleeder_forget(Debleeder* self)
{
    self->forgetting = true;
}

static Settings outlet_settings(const Debleeder* self)
{
    const BleedSettings* settings = &self->requested;
    const double lookahead_ms = 1000 * (leak_network_lookahead(self->network) / self->layout.rate);
    return (Settings){.lookahead_ms = settings->distant ? lookahead_ms : 0,
                      .suppress_db = settings->suppress_db,
                      .protect = true,
                      .enabled = settings->enabled,
                      .monitor_removed = settings->monitor_removed};
}

/* A change of latency waits until the output has faded out. */
static void adopt_settings(Debleeder* self)
{
    const Settings wanted = outlet_settings(self);
    Fades fades = {.output = outlet_latency(&self->layout, &wanted) !=
                             outlet_latency(&self->layout, &self->settings)};
    if (self->time == 0) {
        outlet_restart(&self->outlet, &wanted);
    }
    if (self->time == 0 || outlet_has_faded(&self->outlet, fades)) {
        self->settings = wanted;
        fades = (Fades){0};
    }
    outlet_begin_tick(&self->outlet, &self->settings, fades);
    self->learning = self->requested.adapt && self->requested.enabled;
}

static void begin_tick(Debleeder* self)
{
    if (self->forgetting) {
        leak_network_forget(self->network);
        self->forgetting = false;
    }
    adopt_settings(self);
    self->branches = leak_network_begin_tick(
        self->network, self->time,
        (uint32_t)lround(self->requested.length_ms * self->layout.rate / 1000));
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        leak_network_look_ahead(self->network, i, self->time,
                                self->outlet.lookahead > 0 ? self->precursors[i] : NULL);
    }
}

/* The last `frames` of the inputs. */
static Span newest(const Debleeder* self, uint64_t time, uint32_t frames)
{
    Span span = {.time = time, .frames = frames};
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        span.primary[i] = history_end(&self->centred[i]) - frames;
    }
    return span;
}

static Span read_inputs(Debleeder* self, const float* const in[], uint32_t offset, uint32_t frames)
{
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        Input* input = &self->inlet.primaries[i];
        const float* samples = input_read(input, in[i], offset, self->time % TICK, frames);
        float centred[TICK];
        outlet_admit(&self->outlet, i, samples, frames);
        input_centre(input, samples, frames, centred);
        history_write(&self->centred[i], centred, frames);
    }
    return newest(self, self->time, frames);
}

static void end_tick(Debleeder* self)
{
    const Span tick = newest(self, self->time - TICK, TICK);
    leak_network_end_tick(self->network, &tick, self->learning);
    inlet_end_tick(&self->inlet, &self->layout, true);
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        const float* input = tick.primary[i] - self->outlet.lookahead - self->outlet.wait;
        Levels levels = {.primary = tick_product(input, input)};
        levels.output = self->settings.enabled
                            ? tick_distance(input, self->outlet.channels[i].taken)
                            : levels.primary;
        meter_watch(&self->meters[i], &levels, self->layout.rate);
    }
}

static const float* finish_output(Debleeder* self, Span span, uint32_t i)
{
    const uint32_t first = (uint32_t)(span.time % TICK);
    const uint32_t lookahead = self->outlet.lookahead;
    float estimate[TICK];
    history_write(&self->taken[i], self->loop.nodes[i].taken + first, span.frames);
    memcpy(estimate, history_end(&self->taken[i]) - span.frames - lookahead,
           span.frames * sizeof(float));
    for (uint32_t n = 0; lookahead > 0 && n < span.frames; ++n) {
        estimate[n] += self->precursors[i][first + n];
    }
    span.primary[i] -= lookahead;
    return outlet_process(&self->outlet, &span, i, estimate, &(Findings){.known = true});
}

static void process_span(Debleeder* self, const float* const in[], float* const out[],
                         uint32_t offset, uint32_t frames)
{
    if (self->time % TICK == 0) {
        begin_tick(self);
    }
    const Span span = read_inputs(self, in, offset, frames);
    cross_loop_process(&self->loop, &self->layout, &span, self->branches);
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        const float* samples = finish_output(self, span, i);
        if (out[i]) {
            memcpy(out[i] + offset, samples, frames * sizeof(float));
        }
    }
    self->time += frames;
    if (span_ends_tick(&span)) {
        end_tick(self);
    }
}

void debleeder_process(Debleeder* self, const float* const in[], float* const out[],
                       uint32_t frames)
{
    const FloatMode hosts = float_mode_exchange(FLOAT_MODE_FLUSH);
    for (uint32_t done = 0; done < frames;) {
        const uint32_t count = min_u32(frames - done, TICK - (uint32_t)(self->time % TICK));
        process_span(self, in, out, done, count);
        done += count;
    }
    float_mode_exchange(hosts);
}

BleedReport debleeder_report(const Debleeder* self)
{
    const Settings wanted = outlet_settings(self);
    BleedReport report = {.latency = outlet_latency(&self->layout, &wanted)};
    for (uint32_t k = 0; k < MAX_MICROPHONES * MAX_MICROPHONES; ++k) {
        report.leak_db[k / MAX_MICROPHONES][k % MAX_MICROPHONES] = NO_LEAK_DB;
    }
    for (uint32_t i = 0; i < self->layout.primaries; ++i) {
        report.reduction_db[i] = meter_reduction_db(&self->meters[i]);
        for (uint32_t r = 0; r + 1 < self->layout.primaries; ++r) {
            const double level = leak_network_level(self->network, i, r);
            report.leak_db[bleed_source(i, r)][i] =
                level > 0 ? fmax(10 * log10(level), NO_LEAK_DB) : NO_LEAK_DB;
        }
    }
    return report;
}

Path debleeder_paths(const Debleeder* self)
{
    return leak_network_paths(self->network);
}

uint32_t debleeder_paths_serial(const Debleeder* self)
{
    return leak_network_serial(self->network);
}
