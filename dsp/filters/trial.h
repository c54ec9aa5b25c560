/* Tries a copy of a filter's weights on sound that they have not seen. The held path is to move
 * toward the copy as far as that would have lowered the error. */
#pragma once

#include "dsp/filters/evidence.h"

/* u is the copy's change to the held path's estimate. All zero is a trial's start. */
typedef struct {
    Evidence tick, present;
    Evidence past;     /* of earlier trials, for what was not adopted */
    double creeping_s; /* for how long the copies have fallen far short */
} Trial;

typedef struct {
    double share; /* of the way to the copy that the held path is to go, 0..1 */
    bool astray;  /* the copy is far worse than the held path */
    bool creeps;  /* copy after copy goes the right way, but far too little */
} Verdict;

/* Counts what has been noted in `tick`. */
void trial_end_tick(Trial* trial, double weight);

/* Ends a trial that has lasted `seconds`, and begins the next. */
Verdict trial_judge(Trial* trial, double seconds);
