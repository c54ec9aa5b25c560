/* A time-domain filter on its own, outside the canceller. */
#pragma once

#include "dsp/adapt/textbook/input_line.h"
#include "dsp/adapt/textbook/runner.h"
#include "host-test/tests/support/least_squares.h"

#define BARE_DELTA 0.01
#define BARE_STEP 0.5

typedef struct {
    Arena arena;
    const Experiment* data;
    Runner runner;
    InputLine line;
    size_t next;                    /* frame */
    double* estimate[MAX_CHANNELS]; /* for each frame of the data */
} Bare;

/* With weights of zero, which the caller may change before it starts. */
Bare bare_make(const Experiment* data, Isa isa, double lambda);
void bare_free(Bare* bare);

/* Starts at a frame, with the data before that on the delay line. */
void bare_start(Bare* bare, Algorithm algorithm, uint32_t order, size_t frame);

/* Learns up to `end`, in blocks of `block` frames. Returns false if the recursion breaks first. */
bool bare_run(Bare* bare, size_t end, uint32_t block);

/* A primary's weights, in the order of regressor(). */
void bare_weights(Bare* bare, uint32_t primary, double w[]);
