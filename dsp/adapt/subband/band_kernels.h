/* The subband engine's work on one group of bands. */
#pragma once

#include "dsp/adapt/subband/bands.h"
#include "dsp/base/simd/isa.h"

typedef struct {
    /* Learns from one hop, and adds to the evidence. */
    void (*learn)(const Bands* bands, const BandRules* rules, const BandSamples* samples,
                  BandEvidence* evidence);
} BandKernels;

typedef struct {
    /* Begins from the taps in `start`, on cleared bands. The first `known` of them are trusted. */
    void (*adopt)(const Bands* bands, const BandRules* rules, const ComplexLanes* start,
                  uint32_t known);

    /* Ends a cycle: estimates the prior afresh, and writes the taps that go into the path. */
    void (*conclude)(const Bands* bands, const BandRules* rules, ComplexLanes* result);
} CycleKernels;

ISA_DECLARE(BandKernels, band_kernels)
ISA_DECLARE(CycleKernels, cycle_kernels)
