/* One vector of lanes during one hop, as the parts of the band kernel hand it on. */
#pragma once

#include "dsp/adapt/subband/bands.h"
#include "dsp/base/simd/complex.h"

#define TINY 1e-18F /* a power under any signal's */

/* What the taps make of this hop's input. */
typedef struct {
    Complexes y, held, trend;
    Floats excitation; /* X */
    Floats energy;     /* |w|^2 */
} Outputs;

typedef struct {
    const Bands* bands;
    const BandRules* rules;
    const BandSamples* samples;
    BandState* state;
    uint32_t lane;
    Complexes d, estimate; /* see BandSamples */
    Outputs out;
    Floats noise; /* r */
    Floats level; /* see BandState */
    Floats bound; /* of P's trace, which forgetting cannot pass */
} Hop;
