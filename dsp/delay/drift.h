/* Locks the delay line to the echo, when the two run on different clocks or the microphone sways.
 *
 * An echo that is late by a small slip s leaves the error E = -j omega s Y, so weighted regression
 * of the error on the estimate measures s, hop by hop. A Kalman filter of slip and drift turns that
 * into the line's speed. Its process noise rises while the measured slips keep one sign, and sinks
 * otherwise (Mehra, "On the identification of variances and adaptive Kalman filtering", 1970). So
 * it is as slow as a crystal needs, or as quick as a head. Until that noise has risen once, the
 * loop stays out of the signal. */
#pragma once

#include "dsp/base/comparison.h"

#include <stdbool.h>

typedef struct {
    double bias, scatter; /* sums that show whether the slip keeps its sign */
    double wander_ppm;    /* the process noise: by how much the rate changes in a second */
    bool locked;
    double locked_s;                                 /* for which it has listened since */
    double rate;                                     /* the drift, in frames per frame */
    double push;                                     /* added to it for one hop, to undo the slip */
    double slip_variance, covariance, rate_variance; /* P, in seconds */
} Drift;

/* A `rate` other than zero is trusted, and locks at once. */
void drift_start(Drift* drift, double rate);

/* Takes a rough measure of the rate, and locks to it if the loop is far from that. */
void drift_suggest(Drift* drift, double rate, double deviation);

/* Once a hop of `seconds`, with each of `count` primaries. */
void drift_listen(Drift* drift, const Comparison comparisons[], uint32_t count, double seconds);

/* Whether it has had the time to pull in. */
bool drift_is_settled(const Drift* drift);
