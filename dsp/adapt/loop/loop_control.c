#include "dsp/adapt/loop/loop_control.h"

#include "dsp/base/numbers.h"

/* Doubt and certainty last about so long. In doubt, more bands learn in each hop. */
static const double DOUBT_S = 1.5;
static const double CONVERGING_DOUBT = 0.05;
static const double CONVERGING_RESET = 0.01; /* per second */

/* The taps are given variance for this share of what is lost, and the prior's own rule finds the
 * rest. It comes over so long, because the bands are still at work on the signals from before. */
static const double REOPENED = 0.2;
static const double OWED_S = 0.1;

/* With no path the fader sinks no further than the first, so that an echo which sets in is still
 * learned. Near there P is reset, so much per second, and never becomes sure that there is none. */
static const double SEARCHING_FADER = 0.1;
static const double NEAR = 1.5;
static const double SEARCH_RESET = 1;
static const double LEAST_FADER = 1e-3;

/* The share of their prior that the taps of a kept path begin with. */
static const float KEPT_VARIANCE = 0.01F;

LoopControl loop_control_start(bool certain)
{
    return (LoopControl){.motion = motion_at_rest(), .doubt = 1, .certainty = certain};
}

/* The fader has sunk with the loss, so against the taps that are left it is larger. */
void loop_control_lose(LoopControl* self, double share)
{
    self->owed = fmax(self->owed, REOPENED * share / (1 - share));
}

/* The taps' error has reached a loop gain of 1. */
void loop_control_howl(LoopControl* self, double loop_peak)
{
    self->owed = fmax(self->owed, 1 / fmax(1, loop_peak * loop_peak));
    self->doubt = 1;
    self->howled = true;
}

void loop_control_cycle(LoopControl* self, const BandEvidence* evidence, double seconds)
{
    motion_watch_trend(&self->motion, &evidence->trend, seconds);
    self->doubt *= retention(seconds, DOUBT_S);
    self->certainty *= retention(seconds, DOUBT_S);
    self->owed *= retention(seconds, OWED_S);
}

/* Young taps have taken in some of the talker, and half a turn of the shift later that counts
 * against them. So while an echo is certain the fader may not believe it. */
double loop_control_least_fader(const LoopControl* self, bool found)
{
    return fmax(self->certainty, found ? LEAST_FADER : SEARCHING_FADER);
}

BandRules loop_control_rules(const LoopControl* self, double fader, double energy)
{
    const bool searching = energy == 0 && fader < NEAR * SEARCHING_FADER;
    const double reset = self->motion.reset + self->owed / OWED_S;
    return (BandRules){
        .reset = (float)(reset + (searching ? SEARCH_RESET : 0)),
        .process_noise = (float)(self->motion.process_noise + self->motion.reset),
        .ceiling = (float)fmax(TAPS_ENERGY, energy),
        .adopted_variance = KEPT_VARIANCE,
        .converging = self->doubt > CONVERGING_DOUBT || reset > CONVERGING_RESET,
        .leading = true,
        .publishing = true,
    };
}
