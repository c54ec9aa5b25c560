#include "dsp/output/outlet.h"

#include "dsp/base/numbers.h"

#include <string.h>

static const double SWITCH_S = 0.01; /* a fade that no one hears as a click */
static const double WITHDRAW_S =
    0.003; /* one that is over before the ear makes out what it hides */

static const float SILENCE[TICK];

Outlet outlet_make(Arena* arena, const Layout* layout)
{
    Outlet outlet = {.layout = *layout,
                     .channels = ARENA_NEW(arena, OutletChannel, layout->primaries)};
    const Settings longest = {.lookahead_ms = MAX_LOOKAHEAD_MS, .suppress_db = 1};
    for (uint32_t p = 0; outlet.channels && p < layout->primaries; ++p) {
        OutletChannel* channel = &outlet.channels[p];
        channel->dry = history_make(arena, outlet_latency(layout, &longest) + TICK);
        channel->suppressor = suppressor_make(arena, layout->rate, layout->references);
        channel->subtracted = history_make(arena, suppressor_latency(layout->rate) + TICK);
    }
    return outlet;
}

static float one_if(bool on)
{
    return on ? 1.0F : 0.0F;
}

static uint32_t suppressor_wait(const Layout* layout, const Settings* settings)
{
    return settings->suppress_db > 0 ? suppressor_latency(layout->rate) : 0;
}

static void set_delays(Outlet* outlet, const Settings* settings)
{
    outlet->lookahead = outlet_lookahead(&outlet->layout, settings);
    outlet->wait = suppressor_wait(&outlet->layout, settings);
    for (uint32_t p = 0; outlet->wait > 0 && p < outlet->layout.primaries; ++p) {
        suppressor_restart(&outlet->channels[p].suppressor, p);
        history_clear(&outlet->channels[p].subtracted);
    }
}

void outlet_restart(Outlet* outlet, const Settings* settings)
{
    for (uint32_t p = 0; p < outlet->layout.primaries; ++p) {
        OutletChannel* channel = &outlet->channels[p];
        history_clear(&channel->dry);
        channel->guard = (DivergenceGuard){0};
        channel->ceiling = (Ceiling){0};
        channel->withdrawn = ramp_at_rest(0);
    }
    set_delays(outlet, settings);
    outlet->filling = 0;
    outlet->monitor = ramp_at_rest(one_if(settings->monitor_removed));
    outlet->bypass = ramp_at_rest(one_if(!settings->enabled));
    outlet->hush = ramp_at_rest(0);
}

uint32_t outlet_lookahead(const Layout* layout, const Settings* settings)
{
    return (uint32_t)lround(settings->lookahead_ms * layout->rate / 1000);
}

uint32_t outlet_latency(const Layout* layout, const Settings* settings)
{
    return outlet_lookahead(layout, settings) + suppressor_wait(layout, settings);
}

bool outlet_has_faded(const Outlet* outlet, Fades fades)
{
    bool faded = !fades.output || outlet->hush.to == 1;
    for (uint32_t p = 0; fades.estimate && p < outlet->layout.primaries; ++p) {
        faded &= outlet->channels[p].withdrawn.to == 1;
    }
    return faded;
}

/* After a change of delay, the output stays hushed until the estimate has faded back in and
 * passed the suppressor. */
static void follow_settings(Outlet* outlet, const Settings* settings)
{
    outlet->filling -= min_u32(outlet->filling, TICK);
    if (outlet->lookahead != outlet_lookahead(&outlet->layout, settings) ||
        outlet->wait != suppressor_wait(&outlet->layout, settings)) {
        set_delays(outlet, settings);
        outlet->filling = outlet->wait + (uint32_t)(WITHDRAW_S * outlet->layout.rate);
    }
    if (outlet->depth_db != settings->suppress_db) {
        outlet->depth_db = settings->suppress_db;
        outlet->depth = (float)pow(10, -settings->suppress_db / 20);
    }
}

void outlet_begin_tick(Outlet* outlet, const Settings* settings, Fades fades)
{
    const double rate = outlet->layout.rate;
    follow_settings(outlet, settings);
    outlet->limiting = settings->protect;
    ramp_toward(&outlet->monitor, one_if(settings->monitor_removed), SWITCH_S * rate);
    ramp_toward(&outlet->bypass, one_if(!settings->enabled), SWITCH_S * rate);
    ramp_toward(&outlet->hush, one_if(fades.output || outlet->filling > 0), SWITCH_S * rate);
    for (uint32_t p = 0; p < outlet->layout.primaries; ++p) {
        OutletChannel* channel = &outlet->channels[p];
        ceiling_begin_tick(&channel->ceiling, rate);
        const bool harmful = settings->protect && channel->guard.diverged;
        ramp_toward(&channel->withdrawn, one_if(fades.estimate || harmful), WITHDRAW_S * rate);
    }
}

const float* outlet_admit(Outlet* outlet, uint32_t channel, const float* samples, uint32_t frames)
{
    History* dry = &outlet->channels[channel].dry;
    history_write(dry, samples, frames);
    return history_end(dry) - frames - outlet->lookahead;
}

/* Where nothing is subtracted the bits stay, even those of a denormal number. */
static void subtract(const float* from, const float* what, uint32_t frames, float* to)
{
    for (uint32_t n = 0; n < frames; ++n) {
        to[n] = what[n] == 0 ? from[n] : from[n] - what[n];
    }
}

/* Turns what is subtracted into all that is taken out, late by the suppressor's latency. The span's
 * primary has no DC offset, which therefore passes as it came. */
static void suppress(Outlet* outlet, const Span* span, uint32_t channel, const Findings* findings,
                     float* taken)
{
    OutletChannel* self = &outlet->channels[channel];
    const uint32_t frames = span->frames;
    float error[TICK];
    subtract(span->primary[channel], taken, frames, error);
    history_write(&self->subtracted, taken, frames);
    const SuppressorInput input = {.error = error,
                                   .estimate = history_end(&self->subtracted) - frames,
                                   .path_change = findings->path_change,
                                   .references = span->played,
                                   .depth = outlet->depth};
    suppressor_process(&self->suppressor, &input, frames, taken);
    const float* subtracted = history_end(&self->subtracted) - frames - outlet->wait;
    for (uint32_t n = 0; n < frames; ++n) {
        taken[n] += subtracted[n];
    }
}

const float* outlet_process(Outlet* outlet, const Span* span, uint32_t channel,
                            const float* estimate, const Findings* findings)
{
    OutletChannel* self = &outlet->channels[channel];
    const uint32_t first = (uint32_t)(span->time % TICK);
    const uint32_t frames = span->frames;
    const float* dry = history_end(&self->dry) - frames - outlet->lookahead - outlet->wait;
    float* removed = self->removed + first;
    float* taken = self->taken + first;
    float* out = self->out + first;

    memcpy(self->estimate + first, estimate, frames * sizeof(float));
    memcpy(removed, estimate, frames * sizeof(float));
    ramp_blend(self->withdrawn, first, frames, removed, SILENCE);
    memcpy(taken, removed, frames * sizeof(float));
    if (outlet->wait > 0) {
        suppress(outlet, span, channel, findings, taken);
    }
    ceiling_apply(&self->ceiling, dry, frames, outlet->limiting, taken);

    subtract(dry, taken, frames, out);
    ramp_blend(outlet->monitor, first, frames, out, taken);
    ramp_blend(outlet->bypass, first, frames, out, dry);
    ramp_blend(outlet->hush, first, frames, out, SILENCE);
    return out;
}

void outlet_end_tick(Outlet* outlet, const Span* tick, Levels* levels)
{
    for (uint32_t p = 0; p < outlet->layout.primaries; ++p) {
        OutletChannel* self = &outlet->channels[p];
        divergence_guard_watch(&self->guard, tick->primary[p], self->estimate, outlet->layout.rate);
        const float primary = tick_product(tick->primary[p], tick->primary[p]);
        const float error = tick_distance(tick->primary[p], self->removed);
        levels->suppressing |= outlet->wait > 0 && suppressor_has_found_echo(&self->suppressor);
        levels->primary += primary;
        levels->removed += tick_product(self->removed, self->removed);
        levels->error += error;
        const float output =
            outlet->wait > 0 ? tick_distance(tick->primary[p] - outlet->wait, self->taken) : error;
        levels->output += outlet->bypass.to == 1 ? primary : output;
    }
}
