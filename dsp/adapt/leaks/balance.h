/* How two microphones stand to each other, from their inputs alone. */
#pragma once

#include "dsp/adapt/leaks/spectra.h"

#include <stdbool.h>

/* Starts zeroed. */
typedef struct {
    float low, high; /* the range of the logarithm of the target's power over the source's */
    float likeness;  /* the mean square of their correlation at lag 0 */
} Balance;

/* One microphone in one hop. */
typedef struct {
    const ComplexLanes* spectrum; /* X */
    float energy;                 /* of that */
    float level;                  /* the same, summed over a phoneme */
} BalanceSide;

/* Once a hop. */
void balance_follow(Balance* self, const Geometry* geometry, BalanceSide target,
                    BalanceSide source);

/* The power gain that a leak between them seldom exceeds. */
float balance_limit(const Balance* self);

/* Whether they hear everything about equally loud, as a stereo pair does. */
bool balance_is_even(const Balance* self);

/* Whether they carry one signal, at whatever gains. */
bool balance_is_twin(const Balance* self);
