/* Brings what a filter learns to the convolver, in rounds: copy the weights, wait, under protection
 * put the copy on trial, and publish. */
#pragma once

#include "dsp/convolver.h"
#include "dsp/filters/protection.h"
#include "dsp/filters/runner.h"

typedef enum {
    ROUND_IDLE,
    ROUND_COPYING,
    ROUND_WAITING,
    ROUND_TRIAL,
} RoundStage;

/* From ROUND_WAITING on, the runner's copy holds the change from the held path. */
typedef struct {
    Convolver* convolver;
    double rate;
    bool protect;
    RoundStage stage;
    uint32_t ticks;  /* in this stage */
    uint32_t stride; /* frames between those that the trial looks at */
    Protection protections[MAX_CHANNELS];
} Publisher;

Publisher publisher_make(Convolver* convolver, double rate, bool protect);

/* Sets the frame's desired values from frame n of the span, and counts it in the trial. */
void publisher_watch(Publisher* publisher, const Runner* runner, const Span* span, uint32_t n,
                     Frame* frame);

/* After a tick in which the filter has learned. Returns false if it is to start again. */
bool publisher_end_tick(Publisher* publisher, Runner* runner);
