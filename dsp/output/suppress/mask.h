/* From each hop's powers to what becomes of each band: a gain, and noise to fill what it takes. */
#pragma once

#include "dsp/output/suppress/comfort_noise.h"
#include "dsp/output/suppress/envelope_delay.h"
#include "dsp/output/suppress/near_end.h"
#include "dsp/output/suppress/noise_estimate.h"
#include "dsp/output/suppress/residual_echo.h"

typedef struct {
    float gain[BANDS]; /* exactly 1 where there is no echo */
    float fill[BANDS]; /* power of the comfort noise */

    float error[BANDS];     /* |E|^2, steadied over a few hops */
    float primary[BANDS];   /* |E|^2 + |Y|^2, likewise */
    float reference[BANDS]; /* |X|^2, likewise */
    float hangover;         /* the peak of R over the last word, in the voice bands */
    NoiseEstimate noise, reference_noise;
    EnvelopeDelay delay;
    ResidualEcho residual;
    NearEndDetector near_end;
    ComfortNoise comfort;
} Mask;

void mask_restart(Mask* self, const CriticalBands* bands);

/* `path_change` is the belief that the path has just changed, and `depth` the least gain: 0..1. */
void mask_update(Mask* self, const BandPowers* powers, float path_change, float depth);
