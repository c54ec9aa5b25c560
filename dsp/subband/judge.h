/* Pools the evidence of all bands, and sets their rules: is there an echo, has its path moved, and
 * how well can any path fit it? */
#pragma once

#include "dsp/subband/bands.h"

#include <stdbool.h>

/* A Regression over the last few cycles. */
typedef struct {
    double sum, scatter, power;
} Finding;

typedef struct {
    Evidence evidence; /* of the current cycle */
    Finding fit, trend;

    double wander;       /* per second, while the path rests */
    double haste_s;      /* for which the path is still new */
    uint32_t cycles;     /* since the echo was found         */
    double searched_s;   /* since the start, with no echo found */
    float first_ceiling; /* the highest or lowest that the bands have learned under */
    bool found;
    bool fresh; /* the bands are to be cleared in the next hop */
    BandRules rules;
} Judge;

void judge_start(Judge* judge, bool found);

/* At the end of a cycle of `seconds`: sets the rules for the next. `memory` is in seconds. */
void judge_conclude(Judge* judge, double seconds, double memory);
