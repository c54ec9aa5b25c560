/* The steady noise of the near room, and how much of it goes out.
 *
 * Noise that dips with every word of the far end is heard as pumping. So it has one level for the
 * far end's whole turn, pauses included, and that level is low enough to pass for silence. */
#pragma once

#include "dsp/output/suppress/critical_bands.h"

typedef struct {
    float power[BANDS];     /* N                                               */
    float mean[BANDS];      /* of the error                                    */
    float lowest[2][BANDS]; /* of that mean, in this period and the last       */
    float bias[BANDS];      /* of noise over such a minimum */
    uint32_t age;           /* hops into this period                           */
    uint32_t heard;         /* hops since digital silence, up to a few         */
    float peak;             /* of the echo, lately */
    float hold_s;           /* until the far end's turn counts as over         */
    float gain;             /* of the noise that goes out                      */
} NoiseEstimate;

NoiseEstimate noise_estimate_at_start(const CriticalBands* bands);

/* `residual` is the echo that the error is expected to hold. */
void noise_estimate_follow(NoiseEstimate* self, const float error[BANDS],
                           const float residual[BANDS]);

/* Moves the gain. `echo` is the power of the estimate, and `depth` the least gain of echo. */
void noise_estimate_steer(NoiseEstimate* self, float echo, float depth);
