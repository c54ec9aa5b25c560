/* Locks the delay line to the echo when the two run on different clocks.
 *
 * An echo that is late by a small slip s leaves the error E = -j omega s Y, so weighted regression
 * of the error on the estimate measures s, hop by hop. A Kalman filter of slip and drift turns that
 * into the line's speed. It stays out of the signal until the slip keeps one sign. */
#pragma once

#include "dsp/base/stft.h"

#include <stdbool.h>

typedef struct {
    RealLanes noise[STFT_GROUPS]; /* smoothed |E|^2 */
    double lean, scatter;         /* sums that show whether the slip keeps its sign */
    bool locked;
    double rate;                                     /* the drift, in frames per frame */
    double push;                                     /* added to it for one hop, to undo the slip */
    double slip_variance, covariance, rate_variance; /* P, in seconds */
} Drift;

/* A `rate` other than zero is trusted, and locks at once. */
void drift_start(Drift* drift, double rate);

/* Takes a rough measure of the rate, and locks to it if the loop is far from that. */
void drift_suggest(Drift* drift, double rate, double deviation);

/* Once a hop of `seconds`, with spectra of the primary and the estimate. */
void drift_listen(Drift* drift, const StftFrame* d, const StftFrame* y, double seconds);
