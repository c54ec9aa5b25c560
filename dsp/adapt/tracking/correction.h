/* A correction of the path's estimate y, as a weighted sum of N = TERMS signals u that are made
 * from y:
 *
 *   d - y = theta'u + noise
 *
 * u[0] is y itself, so theta[0] is a change of gain, and theta = 0 is the path as it stands. A
 * Kalman filter follows theta. A whole tick is one measurement, in information form, at a cost of
 * N^3:
 *
 *   P = (P^-1 + A / r)^-1          theta += P (b - A theta) / r
 *
 * with A the sum of u u', b the sum of u (d - y), and r the power of the noise. */
#pragma once

#include "dsp/adapt/tracking/error_whitener.h"
#include "dsp/base/ramp.h"

enum {
    TERMS = 5
};

/* Starts zeroed. */
typedef struct {
    TickSignal terms[TERMS]; /* u */
    double theta[TERMS];
    double covariance[TERMS][TERMS]; /* P */
    Ramp applied[TERMS];             /* theta, as far as it is in use */
} Correction;

/* Sums over one tick of the whitened signals. */
typedef struct {
    double products[TERMS][TERMS]; /* A */
    double cross[TERMS];           /* b */
    double error;                  /* of (d - y)^2 */
} NormalEquations;

/* Adds what is in use of it to `frames` frames, from frame `first` of the tick on. */
void correction_apply(const Correction* self, uint32_t first, uint32_t frames, float* estimate);

/* Adds `share` of it, with theta as it now is, to the whole tick. */
void correction_add(const Correction* self, double share, float signal[TICK]);

/* `error` is the tick's d - y, already whitened. */
NormalEquations correction_observe(const Correction* self, const ErrorWhitener* whitener,
                                   const float error[TICK]);

/* The energy that it leaves of that tick. */
double correction_misfit(const Correction* self, const NormalEquations* tick);

/* Adds process noise to theta[0] and to each of the others, and then measures. `noise` is r. */
void correction_learn(Correction* self, const NormalEquations* tick, double noise,
                      double gain_variance, double term_variance);

/* Puts `share` of it into use over the next tick. */
void correction_aim(Correction* self, double share);

/* y has been multiplied by `scale`, past and all: the corrected estimate is to stay as it was.
 * It must then be aimed again. */
void correction_rescale(Correction* self, double scale);
