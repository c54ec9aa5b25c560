/* A gain that moves to its target in a straight line, one step to a tick. */
#pragma once

#include "dsp/base/bounds.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    float from, to; /* at the start and the end of this tick */
} Ramp;

static inline Ramp ramp_at_rest(float value)
{
    return (Ramp){value, value};
}

/* Begins the next tick. A whole swing from 0 to 1 takes `frames`. */
static inline void ramp_toward(Ramp* ramp, float target, double frames)
{
    const float step = (float)(TICK / frames);
    const float way = target - ramp->to;
    *ramp = (Ramp){ramp->to, fabsf(way) <= step ? target : ramp->to + copysignf(step, way)};
}

static inline bool ramp_rests_at(Ramp ramp, float value)
{
    return ramp.from == value && ramp.to == value;
}

/* `frame` counts from the tick's start. */
static inline float ramp_value(Ramp ramp, uint32_t frame)
{
    return ramp.from + (ramp.to - ramp.from) * ((float)(int)(frame + 1) / TICK);
}

/* Moves `signal` toward `other` by the ramp, from frame `first` of the tick on. At rest on 0 or 1,
 * it keeps the bits of the one or the other. */
static inline void ramp_blend(Ramp ramp, uint32_t first, uint32_t frames, float* signal,
                              const float* other)
{
    if (ramp_rests_at(ramp, 0)) {
        return;
    }
    const bool whole = ramp_rests_at(ramp, 1);
    for (uint32_t n = 0; n < frames; ++n) {
        const float way = other[n] - signal[n];
        signal[n] = whole || way == 0 ? other[n] : signal[n] + ramp_value(ramp, first + n) * way;
    }
}
