/* Follows quick changes in the echo's loudness, which no path can: a loudspeaker's limiter, a
 * microphone's gain control, a turn of the volume knob. It scales the estimate by a gain g, and has
 * two ways to find that:
 *
 *   wary   g = sum of Re(D Y*) / N  /  sum of |Y|^2 / N    over the bins of the last spectra
 *   keen   g = sum of d y / sum of y^2                     over the last milliseconds
 *
 * N is a bin's error, so a talker does not sway the wary fit, and it counts only when it is beyond
 * chance. The keen fit is quicker and follows the loud bins, but takes in some of a talker. It has
 * a say only on a device whose gain keeps changing, and whose residue would hide that harm. */
#pragma once

#include "dsp/base/ramp.h"
#include "dsp/base/stft.h"

typedef struct {
    RealLanes noise[STFT_GROUPS]; /* N */
    float product, power;         /* the wary fit's numerator and denominator */
    float sure;                   /* its g - 1, as far as that is believed */
    float unrest;                 /* mean square of that */
    float echo, clarity;          /* means of |Y|^2, and of |Y|^4 / N */
    float dy, yy, dd;             /* the keen fit's sums */
    float excess;                 /* g - 1 */
    Ramp applied;                 /* of the excess */
} EchoGain;

/* After each tick. The estimate in `tick` is the unscaled one. */
void echo_gain_listen(EchoGain* self, const Stft* stft, const Span* tick, uint32_t primary);

/* At a tick's start. Unless `following`, the gain returns to one. */
void echo_gain_begin_tick(EchoGain* self, const Stft* stft, bool following);

/* Scales frames of the estimate, from frame `first` of the tick on. */
void echo_gain_apply(const EchoGain* self, uint32_t first, uint32_t frames, float* estimate);
