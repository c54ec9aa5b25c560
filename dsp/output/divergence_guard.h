/* The last defence: withdraws an estimate that makes the primary louder.
 *
 * A talker and a true echo can cancel each other for a moment, and then the right output is louder
 * than the primary. So the guard acts at once only on a great excess, as when the microphone is
 * muted, and waits before it acts on a small one. */
#pragma once

#include "dsp/base/ramp.h"

enum {
    GUARD_WINDOWS = 3
};

typedef struct {
    float primary[GUARD_WINDOWS]; /* smoothed energy of d */
    float error[GUARD_WINDOWS];   /* smoothed energy of d - y */
    float lift;   /* dB by which d - y lies above d, where every moment counts alike */
    float record; /* the same, over a long time */
    bool tripped;
} DivergenceGuard;

/* Takes the energies of one tick. */
void divergence_guard_watch(DivergenceGuard* guard, float primary, float error, double rate);
