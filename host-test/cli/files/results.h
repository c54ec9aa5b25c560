/* The files that cleaning a take writes: its output, and --removed and --plot if they are given. */
#pragma once

#include "host-test/cli/files/sink.h"
#include "host-test/cli/files/take.h"

/* Starts zeroed. */
typedef struct {
    Sink out, removed;
    Output* plot; /* or NULL */
} Results;

/* Close them whether or not this succeeds. */
bool results_open(Results* results, Take* take, const Options* options, Error* error);

/* Of --plot, which is given. */
Output* results_open_plot(const Options* options, Error* error);

/* Fills the block with as many of the core's interleaved frames as it holds. */
void results_fill(Block* block, const float* kept, const float* removed, uint32_t frames,
                  uint32_t channels);

/* The output gets the block's track `shown`. */
bool results_write(Results* results, Block* block, Track shown, Error* error);

/* Completes the audio. outputs_commit() follows. */
bool results_finish(Results* results, Error* error);

/* Removes whatever is not committed. */
void results_close(Results* results);

void results_warn(const Results* results, Warnings* warnings);
