/* How fast a path is changing: the part of the adaptation control that sets the process noise.
 *
 * The error of a filter that keeps up is orthogonal to all that the filter knows. So two
 * regressions of the error show a change, and a talker shows in neither: on the estimate, which
 * finds a change of gain, and on the way that the taps have been going, which finds a movement. The
 * second steers the process noise, as in Mehra, "On the identification of variances and adaptive
 * Kalman filtering" (1970). */
#pragma once

#include "dsp/adapt/pooled_regression.h"
#include "dsp/base/comparison.h"

typedef struct {
    PooledRegression gain;  /* of the error on the estimate, over the last few hops */
    double gain_changed_s;  /* for which a change of gain still counts as recent */
    double gain_unrest;     /* the share of the time that the gain has been changing */
    PooledRegression trend; /* of the bands' error on their trend */
    double process_noise;   /* per second, times |w|^2 */
    double reset;           /* of the covariance, per second: above zero after a sudden change */
} Motion;

Motion motion_at_rest(void);

/* Once a hop of `seconds`. Only the changes of a `settled` path count as unrest. */
void motion_watch_gain(Motion* self, const Comparison* comparison, bool settled, double seconds);

/* Once a cycle of `seconds`. */
void motion_watch_trend(Motion* self, const Regression* trend, double seconds);

/* 0..1: the belief that the estimate misfits just now. One from a path that has moved seems too
 * large. */
double motion_misfit(const Motion* self);

/* The share by which the estimate is too small, as far as that is beyond chance. */
double motion_gain_error(const Motion* self);

/* From 0 for a still path, to 1 or more for one that keeps changing. */
double motion_unrest(const Motion* self);

/* 0..1: how far P is being reset to that of a new path. */
double motion_renewal(const Motion* self);
