/* Follows the fader: the one gain g in D = g Y, where D is the microphone and Y the output of a
 * path. It is a Kalman filter of one state. All bins measure it together, each weighted by one over
 * its error's power, so it keeps up with a hand where the path's own taps would take seconds. */
#pragma once

#include "dsp/adapt/pooled_regression.h"
#include "dsp/base/stft.h"

/* Of the error E = D - g Y. */
typedef struct {
    ComplexLanes last;   /* E, a hop ago */
    ComplexLanes lagged; /* the mean of E times that one's conjugate */
    RealLanes power;     /* the mean of |E|^2, over as long */
    RealLanes noise;     /* and over the last two hops or so */
} FaderBins;

typedef struct {
    double gain;      /* g */
    double variance;  /* of g */
    double earlier;   /* g, a moment ago or before that jump */
    double echo;      /* the share of the whitened microphone that g Y has lately explained */
    double jumping_s; /* for which a jump is still under way */
    PooledRegression recent; /* of D - g Y on Y */
    FaderBins bins[STFT_GROUPS];
} Fader;

Fader fader_at(double gain);

/* Regresses what `gain` leaves of `primary` on `estimate`, and leaves that in `primary`. */
Regression fader_regress(Fader* self, StftFrame* primary, const StftFrame* estimate,
                         double seconds);

/* Moves the gain by a hop's regression, but not under `least`. */
void fader_follow(Fader* self, const Regression* hop, double least, double seconds);

/* The share of the echo's power that has gone in the jump that is under way, if there is one. The
 * fader may have been pulled down, or that much of the path may now be another. */
double fader_loss(const Fader* self);
