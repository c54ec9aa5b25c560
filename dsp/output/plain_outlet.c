#include "dsp/output/plain_outlet.h"

#include <string.h>

static const double FADE_S = 0.02;

PlainOutlet plain_outlet_make(double rate, bool enabled, bool monitor_removed)
{
    return (PlainOutlet){.rate = rate,
                         .monitor = ramp_at_rest(monitor_removed),
                         .bypass = ramp_at_rest((float)!enabled)};
}

void plain_outlet_begin_tick(PlainOutlet* self, bool enabled, bool monitor_removed)
{
    ceiling_begin_tick(&self->ceiling, self->rate);
    ramp_toward(&self->monitor, monitor_removed, FADE_S * self->rate);
    ramp_toward(&self->bypass, (float)!enabled, FADE_S * self->rate);
}

void plain_outlet_process(PlainOutlet* self, const float* primary, uint32_t first, uint32_t frames,
                          float* estimate)
{
    float out[TICK];
    ceiling_apply(&self->ceiling, primary, frames, true, estimate);
    for (uint32_t n = 0; n < frames; ++n) {
        out[n] = estimate[n] == 0 ? primary[n] : primary[n] - estimate[n];
    }
    ramp_blend(self->monitor, first, frames, out, estimate);
    ramp_blend(self->bypass, first, frames, out, primary);
    memcpy(estimate, out, frames * sizeof(float));
}

void plain_outlet_end_tick(PlainOutlet* self, const float primary[TICK])
{
    silence_watch(&self->silence, primary, self->rate);
}
