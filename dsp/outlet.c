#include "dsp/outlet.h"

#include <string.h>

static const double SWITCH_S = 0.01; /* a fade that no one hears as a click */
static const double GUARD_S = 0.003; /* one that is over before the ear makes out what it hides */

static const float SILENCE[TICK];

Outlet outlet_make(Arena* arena, const Layout* layout)
{
    Outlet outlet = {.layout = *layout};
    const Settings longest = {.lookahead_ms = MAX_LOOKAHEAD_MS};
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        outlet.channels[p].dry = history_make(arena, outlet_latency(layout, &longest) + TICK);
    }
    return outlet;
}

void outlet_restart(Outlet* outlet, const Settings* settings)
{
    for (uint32_t p = 0; p < outlet->layout.primaries; ++p) {
        outlet->channels[p] = (OutletChannel){.dry = outlet->channels[p].dry};
        history_clear(&outlet->channels[p].dry);
    }
    outlet->monitor = ramp_at_rest(settings->monitor_removed);
    outlet->bypass = ramp_at_rest(!settings->enabled);
    outlet->hush = ramp_at_rest(0);
}

uint32_t outlet_lookahead(const Layout* layout, const Settings* settings)
{
    return (uint32_t)lround(settings->lookahead_ms * layout->rate / 1000);
}

uint32_t outlet_latency(const Layout* layout, const Settings* settings)
{
    return outlet_lookahead(layout, settings);
}

bool outlet_has_faded(const Outlet* outlet, Fades fades)
{
    bool faded = !fades.output || outlet->hush.to == 1;
    for (uint32_t p = 0; fades.estimate && p < outlet->layout.primaries; ++p) {
        faded &= outlet->channels[p].withdrawn.to == 1;
    }
    return faded;
}

void outlet_begin_tick(Outlet* outlet, const Settings* settings, Fades fades)
{
    const double rate = outlet->layout.rate;
    outlet->lookahead = outlet_lookahead(&outlet->layout, settings);
    ramp_toward(&outlet->monitor, settings->monitor_removed, SWITCH_S * rate);
    ramp_toward(&outlet->bypass, !settings->enabled, SWITCH_S * rate);
    ramp_toward(&outlet->hush, fades.output, SWITCH_S * rate);
    for (uint32_t p = 0; p < outlet->layout.primaries; ++p) {
        OutletChannel* channel = &outlet->channels[p];
        const bool guarded = settings->protect && channel->guard.tripped;
        ramp_toward(&channel->withdrawn, guarded || fades.estimate, GUARD_S * rate);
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

const float* outlet_process(Outlet* outlet, const Span* span, uint32_t channel,
                            const float* estimate)
{
    OutletChannel* self = &outlet->channels[channel];
    const uint32_t first = (uint32_t)(span->time % TICK);
    const uint32_t frames = span->frames;
    const float* dry = history_end(&self->dry) - frames - outlet->lookahead;
    float* removed = self->removed + first;
    float* cleaned = self->cleaned + first;
    float* out = self->out + first;

    memcpy(self->offered + first, estimate, frames * sizeof(float));
    memcpy(removed, estimate, frames * sizeof(float));
    ramp_blend(self->withdrawn, first, frames, removed, SILENCE);
    subtract(dry, removed, frames, cleaned);

    memcpy(out, cleaned, frames * sizeof(float));
    ramp_blend(outlet->monitor, first, frames, out, removed);
    ramp_blend(outlet->bypass, first, frames, out, dry);
    ramp_blend(outlet->hush, first, frames, out, SILENCE);
    return out;
}

void outlet_end_tick(Outlet* outlet, const Span* tick, Levels* levels)
{
    for (uint32_t p = 0; p < outlet->layout.primaries; ++p) {
        OutletChannel* self = &outlet->channels[p];
        const float primary = tick_product(tick->primary[p], tick->primary[p]);
        guard_watch(&self->guard, primary, tick_distance(tick->primary[p], self->offered),
                    outlet->layout.rate);
        const float error = tick_distance(tick->primary[p], self->removed);
        levels->primary += primary;
        levels->removed += tick_product(self->removed, self->removed);
        levels->error += error;
        levels->output += outlet->bypass.to == 1 ? primary : error;
    }
}
