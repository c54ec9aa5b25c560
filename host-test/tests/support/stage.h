/* The scenes of the two jobs that need no reference: a closed loop, and a mains supply. */
#pragma once

#include "dsp/jobs/feedback.h"
#include "host-test/tests/support/signals.h"

enum {
    STAGE_BLOCK = 128 /* frames, by which the loudspeaker follows the output */
};

/* A talker, and a loudspeaker that the microphone hears. Its fields may change between plays. */
typedef struct {
    Signal talker;
    Signal path;     /* from the loudspeaker */
    double fader_db; /* over the howling point */
    Signal heard;    /* by the microphone so far, and what is still on its way there */
    Signal out;
    size_t time; /* frames that have been played */
} Stage;

/* Scaled so that at 0 dB its strongest frequency just howls. */
Signal at_howling_point(Signal path);

/* A room that rings for `seconds`, from 2 m away, and at its howling point. */
Signal stage_path(double rate, double seconds, uint64_t seed);

/* A voice at a microphone's usual level, over a room's hiss. */
Signal stage_voice(double rate, double seconds, uint64_t seed);

/* The fader begins at -6 dB. */
Stage stage_of(Signal talker, Signal path);

/* Plays up to a time, while the fader moves evenly to `fader_db`. */
void stage_play(Stage* stage, Feedback* job, double until, double fader_db);

/* Every `step`th harmonic up to `highest_hz`, with amplitudes that fall as the square root of their
 * number. The supply swings by `wander_hz` to either side in 10 s. */
Signal supply_buzz(double rate, double seconds, double hertz, double wander_hz, int step,
                   double highest_hz);

/* Harmonics at a constant pitch, between two times. */
Signal held_note(double rate, double seconds, double hertz, int harmonics, double from, double to);
