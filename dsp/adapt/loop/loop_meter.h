/* Measures how much of the output still comes round the loop, with no model of the path.
 *
 * What comes round has been shifted once more than what it is heard beside. So the output's
 * autocorrelation has a part that turns at the shift frequency: the signal is cyclostationary
 * (Gardner, "Exploitation of spectral redundancy in cyclostationary signals", 1991). A voice or a
 * held note has as much turning the other way, and that is subtracted. With u the phase of a bin,
 * and theta the shifter's:
 *
 *   C+(l) = mean of u(t) u*(t - l) exp(-j theta)        C-(l) = the same with exp(+j theta)
 *   ringing = sum over l of |C+|^2 - |C-|^2
 *
 * While it is small, this goes as the loop's power gain. It does not depend on the level. */
#pragma once

#include "dsp/base/stft.h"

enum {
    METER_LAGS = 10, /* hops: the longest round trip that is seen */
    METER_GROUPS = 16
};

typedef struct {
    ComplexLanes past[METER_LAGS];                      /* u, a ring */
    ComplexLanes with[METER_LAGS], against[METER_LAGS]; /* C+ and C- */
    double rung;                                        /* the slow mean of this group's ringing */
} MeterBand;

/* Starts zeroed. */
typedef struct {
    MeterBand bands[METER_GROUPS];
    uint32_t oldest; /* in the rings */
    double turned;   /* theta */
    double ringing;  /* of the band that rings most */
    double rung;     /* the same, of the slow means */
} LoopMeter;

/* Once a hop, with the output up to `end`. */
void loop_meter_listen(LoopMeter* self, const Stft* stft, const float* end, double shift_hz);

/* The loop's amplitude has just been multiplied by `scale`, which the means would be slow to show.
 */
void loop_meter_scale(LoopMeter* self, float scale);
