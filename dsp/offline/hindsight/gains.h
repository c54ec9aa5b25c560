/* A gain for each frame of the estimate, the same in all bands: a compressor after the room. */
#pragma once

#include "dsp/offline/hindsight/problem.h"

/* Writes the problem's gains. The frames are then to be weighed again. */
void gains_fit(const Problem* problem, Range frames);
