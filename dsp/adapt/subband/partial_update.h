/* Partial update: chooses which groups of bands learn in a hop, when there is no time for all.
 *
 * Each hop a group earns credit by the power of its reference, and those with the most spend it.
 * A voice's harmonics then learn every hop, its treble learns when a consonant comes, and a quiet
 * band is never left out for long. The choice never looks at the error, and so adds no bias. */
#pragma once

#include "dsp/adapt/subband/geometry.h"

#include <stdbool.h>

typedef struct {
    float credit[MAX_GROUPS];
    uint32_t waited[MAX_GROUPS]; /* hops since the group last learned, this one included */
    uint32_t chosen[MAX_GROUPS]; /* the first `learners` of them learn in this hop */
    uint32_t learners;
    double overspent_s; /* spent in fast, and not yet made up for */
} PartialUpdate;

void partial_update_start(PartialUpdate* selection);

/* `input` is [groups][size]. In `fast` more groups learn, for as long as the mean cost allows. */
void partial_update_choose(PartialUpdate* selection, const Geometry* geometry,
                           const ComplexLanes* input, bool fast);
