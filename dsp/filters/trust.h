/* How far a filter may believe one primary.
 *
 * The fast forms cannot weight single frames, and a lattice has no weights to hold. So it is the
 * target that gives way: while the error is far above its usual level, the filter is shown little
 * more than the held path's own estimate, and a talker teaches it next to nothing. */
#pragma once

#include "dsp/filters/evidence.h"

typedef struct {
    double primary, reference;
} Powers;

typedef struct {
    double tick_s;
    double age_s;
    double smoothing;   /* per frame */
    Powers recent;      /* the reference's is that in the regressor */
    double error, echo; /* recent powers of e and of the held path's estimate */
    Powers tick_sums, lasting;
    double usual;       /* the error's level while nobody talks */
    double first_usual; /* what it was when the filter started */

    Evidence tick_estimate, estimate, lately; /* u is the held path's estimate */
    double muted_s;                           /* for how long the primary has been silent */
    bool changed;                             /* the echo has, and the held path no longer fits */
    double remembered;                        /* the reference's power over a long memory */
    double drowned_s; /* for how long the reference has been far below that */
} Trust;

Trust trust_make(double rate);

/* What the filter is to learn from a frame of the primary. `estimate` is the held path's. */
double trust_target(Trust* trust, double primary, double estimate, double reference_power);

/* Returns the weight of the tick as evidence: the inverse of the error's power, so that a talker's
 * pauses decide, or 0 if the primary was muted. */
double trust_end_tick(Trust* trust);

/* Whether a far louder past drowns the present, while the held path is not good. */
bool trust_is_drowned(const Trust* trust);

/* Whether the error has fallen so far that the targets in the filter's memory only hold it back.
 * True once for each such fall. */
bool trust_outgrows(Trust* trust);

/* The multiple of the held path that plainly fits the echo best, or 1. */
double trust_best_gain(const Trust* trust);
