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
    Finding fit, trend, creep;
    double echo, clarity; /* means of those in the evidence  */
    double wander;        /* per second, while the path rests */
    uint32_t cycles;      /* since the echo was found         */
    bool found;
    BandRules rules;
} Judge;

void judge_start(Judge* judge, bool found);

/* At the end of a cycle of `seconds`: sets the rules for the next. `memory` is in seconds. */
void judge_conclude(Judge* judge, double seconds, double memory);
