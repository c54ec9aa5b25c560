/* Withdraws an estimate that makes the primary louder. The adaptation control judges a path in
 * every band alike, and so can trust one that is wrong only where the signal is loudest. */
#pragma once

#include "dsp/base/span.h"

/* Starts zeroed. */
typedef struct {
    float primary, error; /* smoothed energies of d, and of d - y */
    float patience_s;     /* added to the time over which they are smoothed; set by the owner */
    bool diverged;
} DivergenceGuard;

/* Takes a whole tick of the primary, and of the estimate before any of it is withdrawn. */
void divergence_guard_watch(DivergenceGuard* self, const float d[TICK], const float y[TICK],
                            double rate);
