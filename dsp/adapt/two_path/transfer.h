/* Brings what a filter learns to the convolver, in rounds: copy the weights, wait, under protection
 * put the copy to the test, and publish.
 *
 * Under protection the output comes from the convolver's path, the foreground filter, and the
 * filter only learns beside it. That is what makes any filter usable on real audio. */
#pragma once

#include "dsp/adapt/textbook/runner.h"
#include "dsp/adapt/two_path/error_limiter.h"
#include "dsp/adapt/two_path/transfer_test.h"
#include "dsp/fir/convolver.h"

typedef enum {
    ROUND_IDLE,
    ROUND_COPYING,
    ROUND_WAITING,
    ROUND_TESTING,
} RoundStage;

/* From ROUND_WAITING on, the runner's copy holds the change from the foreground filter. */
typedef struct {
    Convolver* convolver;
    double rate;
    bool protect;
    RoundStage stage;
    uint32_t ticks;  /* in this stage */
    uint32_t stride; /* frames between those that the test looks at */
    ErrorLimiter limiters[MAX_CHANNELS];
    TransferTest tests[MAX_CHANNELS];
} Transfer;

/* What a round has shown. */
typedef struct {
    bool lost;     /* neither what the filter remembers nor the trust in it still holds */
    bool outgrown; /* the filter would do better without its memory */
    bool heard;    /* the references do reach a primary */
} RoundResult;

Transfer transfer_make(Convolver* convolver, double rate, bool protect);

/* Sets the frame's desired values from frame n of the span, and counts it in the test. */
void transfer_watch(Transfer* transfer, const Runner* runner, const Span* span, uint32_t n,
                    Frame* frame);

/* After a tick in which the filter has learned. There are findings only as a round ends. */
RoundResult transfer_end_tick(Transfer* transfer, Runner* runner);
