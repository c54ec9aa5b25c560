/* Pools the evidence of all bands: is there an echo, and has its path moved? */
#pragma once

#include "dsp/simd/band_kernels.h"
#include "dsp/subband/geometry.h"

typedef struct {
    RealLanes sums[SUM_COUNT]; /* of the current cycle */
    double mean[SUM_COUNT];
    double slow[SUM_COUNT];
    double wander;
    BandRules rules;
    uint32_t cycles;
    bool found;
} Judge;

void judge_start(Judge* judge, const Geometry* geometry, bool warm);

/* At the end of a cycle: sets the rules for the next. */
void judge_conclude(Judge* judge, const Geometry* geometry, double forgetting);
