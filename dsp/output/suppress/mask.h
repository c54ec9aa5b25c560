/* From each hop's powers to what becomes of each band: a gain, and noise to fill what it takes. */
#pragma once

#include "dsp/output/suppress/near_end.h"
#include "dsp/output/suppress/noise_estimate.h"
#include "dsp/output/suppress/path_change_detector.h"
#include "dsp/output/suppress/residual_echo.h"

typedef struct {
    float gain[BANDS];  /* exactly 1 where there is no echo  */
    float fill[BANDS];  /* power of the comfort noise        */
    float error[BANDS]; /* mean of |E|^2 over a few hops     */
    NoiseEstimate background;
    ResidualEcho residual;
    NearEndDetector near_end;
    PathChangeDetector path_change;
} Mask;

Mask mask_at_start(const CriticalBands* bands);

/* `depth` is the least gain, 0..1. */
void mask_update(Mask* self, const BandPowers* powers, float depth);
