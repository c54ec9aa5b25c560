/* Tries a copy of a filter's weights on sound that they have not seen. The foreground filter is to
 * move toward the copy as far as that would have lowered the error. */
#pragma once

#include "dsp/adapt/two_path/moments.h"

/* u is the copy's change to the foreground filter's estimate. All zero is a test's start. */
typedef struct {
    Moments tick, present;
    Moments past;      /* of earlier tests, for what was not adopted */
    double creeping_s; /* for how long the copies have fallen far short */
} TransferTest;

typedef struct {
    double share; /* of the way to the copy that the foreground filter is to go, 0..1 */
    bool astray;  /* the copy is far worse than the foreground filter */
    bool creeps;  /* copy after copy goes the right way, but far too little */
} Verdict;

/* Counts what has been noted in `tick`. */
void transfer_test_end_tick(TransferTest* test, double weight);

/* Ends a test that has lasted `seconds`, and begins the next. */
Verdict transfer_test_conclude(TransferTest* test, double seconds);
