/* Follows what all harmonics have in common: the supply's phase and frequency, and the hum's gain.
 *
 * A small change of phase a turns harmonic k by k a, and a change of gain g scales them all:
 *
 *   e[k] = (g + j k a) w[k]
 *
 * So every harmonic measures both, each weighted by one over its noise, and high ones measure the
 * phase best. A Kalman filter on phase and frequency then makes a phase-locked loop whose bandwidth
 * narrows by itself while a voice covers the hum. */
#pragma once

#include "dsp/adapt/mains/harmonic_rls.h"

/* A weighted regression through the origin. */
typedef struct {
    double sum, power, scatter;
} Measurement;

typedef struct {
    double phase, cross, frequency; /* their covariance, in radians and seconds */
    double gain;                    /* the gain's variance */
    double wander;                  /* the variance that the frequency gains in a second */
    double lag;                     /* the mean of the phase's innovation, in deviations */
    Measurement recent_gain;        /* over the last few cycles */
} Supply;

typedef struct {
    double angle, hertz; /* to be added */
    double gain;         /* to be multiplied by */
} SupplyChange;

/* With the standard deviations of what is known at the start. */
Supply supply_within(double radians, double hertz);

/* Once a cycle, after harmonic_rls_compare(). */
SupplyChange supply_follow(Supply* self, const HarmonicRls* rls, double seconds);
