/* A voice as it sounds from a head that moves. */
#pragma once

#include "dsp/offline/hindsight/problem.h"
#include "dsp/offline/timing.h"

/* Writes the problem's input: the voice, earlier by `timing` and louder by `level`. */
void sway_apply(const Problem* problem, const Timing* timing, const Timing* level,
                const Subbands* voice);
