/* One tick of all the filters between the microphones, laid out for a loop that goes frame by
 * frame: the last index is the microphone that a filter leads into, so that a row is one vector. */
#pragma once

#include "dsp/base/span.h"

/* The filters that one microphone's output feeds. */
typedef struct {
    float estimate[TICK][MAX_STAGE_CHANNELS]; /* w * y, from the frames of y so far */
    float head[TICK][MAX_STAGE_CHANNELS];     /* the first taps of w */
    float gain[MAX_STAGE_CHANNELS];           /* g, before the tick */
    float slope[MAX_STAGE_CHANNELS];          /* its change per frame */
    float output[TICK];                       /* y */
    bool live;                                /* if not, only `output` counts */
} Fan;

typedef struct {
    Fan from[MAX_STAGE_CHANNELS];
} Branches;
