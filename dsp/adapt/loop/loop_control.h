/* The adaptation control inside a loop: how much the bands' taps may move, and how far the fader
 * may sink. */
#pragma once

#include "dsp/adapt/motion.h"

/* The energy that the taps are expected to have. The bands begin where the loop is about to howl,
 * and a room's mean power gain is some 10 dB under its peak's. */
static const double TAPS_ENERGY = 0.1;

typedef struct {
    Motion motion;
    double doubt;     /* 1 after a start or a howl, and falling */
    double certainty; /* that there is an echo, even if none is found yet; falling too */
    double owed;      /* variance that the taps are yet to be given, over their energy */
    bool howled;      /* since the start, in spite of a path that was found */
} LoopControl;

/* At a start of the bands. It is `certain` of an echo if one has just howled, or been lost. */
LoopControl loop_control_start(bool certain);

/* This share of the echo's power has ceased to be cancelled. */
void loop_control_lose(LoopControl* self, double share);

/* The loop has howled, and the known path alone would have this peak in it. */
void loop_control_howl(LoopControl* self, double loop_peak);

/* At the end of a cycle of `seconds`. */
void loop_control_cycle(LoopControl* self, const BandEvidence* evidence, double seconds);

/* The least that the fader may be, over what it was at the start. */
double loop_control_least_fader(const LoopControl* self, bool found);

/* `fader` is over what it was at the start. `energy` is that of the taps that were last found, or 0
 * if none are. */
BandRules loop_control_rules(const LoopControl* self, double fader, double energy);
