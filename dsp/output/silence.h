/* Whether an input has nothing on it, for the status. */
#pragma once

#include "dsp/base/span.h"

/* Starts zeroed, and so silent. */
typedef struct {
    double heard_s; /* for which the last sound still counts */
} Silence;

/* Returns whether this tick holds a sound. */
static inline bool silence_watch(Silence* self, const float tick[TICK], double rate)
{
    const float least_power = 1e-14F; /* under the last of 24 bits */
    const double hold_s = 0.5;
    const bool heard = tick_product(tick, tick) > least_power * TICK;
    self->heard_s = heard ? hold_s : fmax(0, self->heard_s - TICK / rate);
    return heard;
}

static inline bool silence_holds(Silence silence)
{
    return silence.heard_s == 0;
}
