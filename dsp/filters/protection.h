/* What makes any filter usable on real audio, for one primary.
 *
 * The output comes from the held path, which is in the convolver. The filter learns beside it:
 *
 * - Its target is drawn toward the held path's estimate while the error is far above its usual
 *   level, so that a talker teaches it little. That needs no weights, and so serves lattices too.
 * - A copy of its weights goes on trial on sound that they have not seen. The held path moves
 *   toward the copy as far as that would have lowered the error.
 * - When the echo has changed, it starts again, rather than wait for its memory to fade. */
#pragma once

#include "dsp/bounds.h"

#include <stdbool.h>

/* The sums that say how well a multiple of a signal u explains the error e. */
typedef struct {
    double cross;  /* e u */
    double square; /* u u */
    double error;  /* e e */
} Evidence;

/* Powers, or sums over a tick. */
typedef struct {
    double primary, reference;
} Powers;

typedef struct {
    double tick_s;
    double smoothing;   /* per frame */
    double error, echo; /* recent powers of e and of the held path's estimate */
    double reference;   /* the power in the filter's regressor */
    Powers tick_powers, powers;
    double usual;   /* the error's level while nobody talks */
    double muted_s; /* for how long the primary has been silent */

    Evidence tick_estimate, estimate; /* u is the held path's estimate */
    Evidence tick_trial, trial, past; /* u is the copy's change to that estimate */
    double creeping_s;                /* for how long the copies have fallen far short */
    double remembered;                /* the reference's power over a filter's long memory */
    double drowned_s;                 /* for how long the reference has been far below that */
    bool changed;                     /* the echo has */
} Protection;

typedef struct {
    double share; /* of the way to the copy that the held path is to go, 0..1 */
    bool changed; /* the held path no longer fits */
    bool stale;   /* a filter with a long memory is held back by it */
} Verdict;

Protection protection_make(double rate);

/* What the filter is to learn from a frame of the primary. `estimate` is the held path's. */
double protection_target(Protection* protection, double primary, double estimate,
                         double reference_power);

/* Counts a frame of the trial, which stands for a `share` of its tick. */
void protection_witness(Protection* protection, double error, double change, double share);

void protection_end_tick(Protection* protection);

/* Ends a trial that has lasted `seconds`. */
Verdict protection_judge(Protection* protection, double seconds);
