#include "dsp/adapt/leaks/precursor.h"

#include "dsp/base/numbers.h"

#include <string.h>

Precursor precursor_make(Arena* arena, const Workshop* workshop, const Precursor* first)
{
    const Layout layout = {.rate = workshop->rate, .primaries = 1, .references = 1};
    const uint32_t lead = workshop->causal.lead;
    return (Precursor){
        .convolver =
            first ? convolver_new_beside(arena, first->convolver, workshop->isa)
                  : convolver_new(arena, &layout, max_u32(3 * lead, 2 * PARTITION), workshop->isa),
        .lead = lead};
}

void precursor_restart(Precursor* self)
{
    convolver_restart(self->convolver);
    self->running = false;
}

void precursor_stop(Precursor* self)
{
    self->running = false;
}

/* From lag 0 on, the two differ for no longer than this. */
static uint32_t causal_taps(const Precursor* self, const Workshop* workshop)
{
    return min_u32(workshop->geometry.order, 2 * self->lead);
}

void precursor_take_path(Precursor* self, const Workshop* workshop)
{
    if (self->running) {
        memcpy(convolver_draft(self->convolver, 0, 0), workshop->path - self->lead,
               (self->lead + causal_taps(self, workshop)) * sizeof(float));
    }
}

void precursor_publish(Precursor* self, const Workshop* workshop)
{
    if (self->running) {
        float* taps = convolver_draft(self->convolver, 0, 0) + self->lead;
        for (uint32_t k = 0; k < causal_taps(self, workshop); ++k) {
            taps[k] -= workshop->path[k];
        }
        convolver_publish(self->convolver, self->lead + causal_taps(self, workshop));
    }
}

void precursor_add(Precursor* self, const float* past, uint64_t time, Ramp gain, float sum[TICK])
{
    if (!self->running) {
        convolver_publish(self->convolver, 0);
        convolver_realign(self->convolver);
        self->running = true;
    }
    float estimate[TICK];
    convolver_process(self->convolver,
                      &(Span){.reference = {past - TICK}, .time = time, .frames = TICK},
                      (float*[]){estimate});
    for (uint32_t n = 0; n < TICK; ++n) {
        sum[n] += ramp_value(gain, n) * estimate[n];
    }
}
