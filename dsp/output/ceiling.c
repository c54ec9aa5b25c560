#include "dsp/output/ceiling.h"

/* A talker and an echo can cancel each other, and then the right output is above the primary. Over
 * half a period of the lowest note they do not, or not by this much. */
static const double PERIOD_S = 0.025;
static const float HEADROOM = 1.99F;

void ceiling_begin_tick(Ceiling* self, double rate)
{
    if (++self->ticks >= (uint32_t)(PERIOD_S * rate / TICK)) {
        *self = (Ceiling){.peaks = {0, self->peaks[0]}};
    }
}

/* A sample that is k times too large is divided by k twice. So a small excess is met without a
 * step, and under a wild estimate the output is the primary, not a square wave at the bound. */
void ceiling_apply(Ceiling* self, const float* primary, uint32_t frames, bool limiting,
                   float* taken)
{
    float peak = self->peaks[0];
    for (uint32_t n = 0; n < frames; ++n) {
        peak = fabsf(primary[n]) > peak ? fabsf(primary[n]) : peak;
        const float bound = HEADROOM * (peak > self->peaks[1] ? peak : self->peaks[1]);
        if (limiting && !(fabsf(taken[n]) <= bound && fabsf(primary[n] - taken[n]) <= bound)) {
            const float room = bound + fminf(0, taken[n] > 0 ? primary[n] : -primary[n]);
            taken[n] = isfinite(taken[n]) && room > 0 ? room * (room / taken[n]) : 0;
        }
    }
    self->peaks[0] = peak;
}
