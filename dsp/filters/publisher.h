/* Brings what a filter learns to the convolver, in rounds: copy the weights, wait, under protection
 * put the copy on trial, and publish.
 *
 * Under protection the output comes from the convolver's path, the held path, and the filter only
 * learns beside it. That is what makes any filter usable on real audio. */
#pragma once

#include "dsp/convolver.h"
#include "dsp/filters/runner.h"
#include "dsp/filters/trial.h"
#include "dsp/filters/trust.h"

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
    Trust trusts[MAX_CHANNELS];
    Trial trials[MAX_CHANNELS];
} Publisher;

/* What a round has shown. */
typedef struct {
    bool lost;     /* neither what the filter remembers nor the trust in it still holds */
    bool outgrown; /* the filter would do better without its memory */
    bool heard;    /* the references do reach a primary */
} Findings;

Publisher publisher_make(Convolver* convolver, double rate, bool protect);

/* Sets the frame's desired values from frame n of the span, and counts it in the trial. */
void publisher_watch(Publisher* publisher, const Runner* runner, const Span* span, uint32_t n,
                     Frame* frame);

/* After a tick in which the filter has learned. There are findings only as a round ends. */
Findings publisher_end_tick(Publisher* publisher, Runner* runner);
