/* The weight that each band of a hop has for one leak, from 0 to 1.
 *
 * It is the source's share of its own sound, lowered where the target may be playing in unison with
 * it. Two steady tones of one pitch pass for a path for as long as they last. With u the product of
 * their autocorrelations, (1 + u) / (1 - u) of their samples are worth one independent sample, by
 * Bartlett, "Some aspects of the time-correlation problem in regard to tests of significance"
 * (1935). Such a factor applies where the target is too loud, against the source, to be a leak:
 *
 *   weight = share / (1 + (|X|^2 / (limit |Y|^2))^4 (c + u^2 / (1 - u))) */
#pragma once

#include "dsp/adapt/leaks/dominance.h"

/* Of one microphone. Starts zeroed. */
typedef struct {
    ComplexLanes products[MAX_LEAK_GROUPS];    /* X times its conjugate of the oldest age, summed */
    BandValues powers;                         /* the mean power of those two, summed likewise */
    ComplexLanes correlation[MAX_LEAK_GROUPS]; /* their ratio: of size 1 under a steady tone */
} Steadiness;

typedef struct {
    const Dominance* dominance;
    const Steadiness* steadiness;
} LeakEnd;

/* Once a hop. */
void steadiness_follow(Steadiness* self, const Geometry* geometry, const Spectra* input);

/* `limit` is the balance's. */
void leak_mask(const Geometry* geometry, LeakEnd target, LeakEnd source, float limit,
               BandValues* weights);
