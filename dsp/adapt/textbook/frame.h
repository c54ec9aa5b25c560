/* One frame as the time-domain filters see it. */
#pragma once

#include "dsp/base/bounds.h"

enum {
    LOOK_BACK = 4, /* frames */
};

typedef struct {
    /* The regressor, newest first, with the C references interleaved: x[k C + r] is reference r,
     * k frames ago. It runs on for LOOK_BACK frames past the order: x + C is the last one's. */
    const double* x;
    double energy;                 /* x'x */
    double desired[MAX_CHANNELS];  /* d, for each primary */
    double estimate[MAX_CHANNELS]; /* w'x before this frame's update, which the filter writes */
} Frame;
