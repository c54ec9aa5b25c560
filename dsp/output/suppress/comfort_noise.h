/* The one level at which the room's steady noise goes out, whether real or made up. */
#pragma once

#include "dsp/output/suppress/critical_bands.h"

#include <stdbool.h>

typedef struct {
    float gain;     /* of the room's noise, 0..1 */
    float echo;     /* the echo's power, over a word */
    float loudest;  /* of that, slowly falling */
    float silent_s; /* for how long the reference has been silent */
    float gated_s;  /* until it no longer counts as one that falls silent */
} ComfortNoise;

/* One hop's powers, over all bands. */
typedef struct {
    float reference;
    float noise; /* of the room */
    float echo;  /* in the primary; 0 unless there surely is one */
} CallPowers;

/* `depth` is the least gain of the echo. */
void comfort_noise_steer(ComfortNoise* self, CallPowers now, float depth);

/* Whether the reference has been silent for longer than any echo of it takes. */
bool comfort_noise_far_end_is_gone(const ComfortNoise* self);
