/* How far a filter may believe one primary.
 *
 * The fast forms cannot weight single frames, and a lattice has no weights to hold. So it is the
 * target that gives way: while the error is far above its usual level, the filter is shown little
 * more than the foreground filter's own estimate, and a talker teaches it next to nothing. */
#pragma once

#include "dsp/adapt/two_path/moments.h"

typedef struct {
    double primary, reference;
} InputPowers;

typedef struct {
    double tick_s;
    double age_s;
    double smoothing;   /* per frame */
    InputPowers recent; /* the reference's is that in the regressor */
    double error, echo; /* recent powers of e and of the foreground filter's estimate */
    InputPowers tick_sums, lasting;
    double usual;       /* the error's level while nobody talks */
    double first_usual; /* what it was when the filter started */

    Moments tick_estimate, estimate, lately; /* u is the foreground filter's estimate */
    double muted_s;                          /* for how long the primary has been silent */
    bool changed;      /* the echo has, and the foreground filter no longer fits */
    double remembered; /* the reference's power over a long memory */
    double drowned_s;  /* for how long the reference has been far below that */
} ErrorLimiter;

ErrorLimiter error_limiter_make(double rate);

/* What the filter is to learn from a frame of the primary. `estimate` is the foreground filter's.
 */
double error_limiter_target(ErrorLimiter* limiter, double primary, double estimate,
                            double reference_power);

/* Returns the weight of the tick as evidence: the inverse of the error's power, so that a talker's
 * pauses decide, or 0 if the primary was muted. */
double error_limiter_end_tick(ErrorLimiter* limiter);

/* Whether a far louder past drowns the present, while the foreground filter is not good. */
bool error_limiter_is_drowned(const ErrorLimiter* limiter);

/* Whether the error has fallen so far that the targets in the filter's memory only hold it back.
 * True once for each such fall. */
bool error_limiter_outgrows(ErrorLimiter* limiter);

/* The multiple of the foreground filter that plainly fits the echo best, or 1. */
double error_limiter_best_gain(const ErrorLimiter* limiter);
