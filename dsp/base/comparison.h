/* One primary against its estimate, in short spectra. The learner makes it once a hop, for all the
 * stages that regress the error on something. */
#pragma once

#include "dsp/base/stft.h"

/* Starts zeroed. */
typedef struct {
    uint64_t time;                /* of the tick that it reaches up to */
    StftFrame estimate, error;    /* Y, and E = D - Y */
    RealLanes noise[STFT_GROUPS]; /* N: |E|^2, over the last two hops or so */
} Comparison;

void comparison_update(Comparison* self, const Stft* stft, const Span* tick, uint32_t primary);
