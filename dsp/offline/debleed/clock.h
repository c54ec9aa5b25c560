/* A recorder's clock, from the passages in which it hears what another one does. */
#pragma once

#include "dsp/offline/debleed/placement.h"
#include "dsp/offline/sync/sync.h"

/* The alignment's primary is the recorder, of so many `frames`, and its reference lies at `guide`.
 * The placement has no stretch if the passages show too little. */
Placement clock_fit(Arena* arena, Work* work, const Alignment* alignment, const Placement* guide,
                    int64_t frames, double rate);
