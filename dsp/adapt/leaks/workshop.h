/* What all the leaks between microphones share: the filter bank, its sizes, and scratch space. */
#pragma once

#include "dsp/adapt/leaks/spectra.h"
#include "dsp/adapt/subband/band_kernels.h"
#include "dsp/adapt/subband/bank.h"
#include "dsp/fir/wiener_hopf.h"

typedef struct {
    double rate;
    Isa isa;
    Geometry geometry; /* of the longest path, but with the order in force */
    Bank bank;
    WienerHopf causal;
    const BandKernels* band_kernels;
    const CycleKernels* cycle_kernels;
    uint32_t capacity;               /* the longest order */
    uint32_t most[MAX_LEAK_GROUPS];  /* band taps of each group, at that order */
    uint32_t sizes[MAX_LEAK_GROUPS]; /* and at the order in force; the first is the largest */
    float hertz[MAX_LEAK_GROUPS];    /* at the middle of each group */
    float* envelopes;                /* [groups][size], see Bands */
    ComplexLanes* scratch;           /* [size][SCRATCH_PER_TAP] */
    ComplexLanes* band_taps;         /* [groups][size], on their way to or from a path */
    float* path;                     /* [-EARLY_TAPS hop, capacity), on its way to a convolver */
} Workshop;

Workshop workshop_make(Arena* arena, double rate, uint32_t capacity, Isa isa);

void workshop_set_order(Workshop* self, uint32_t order);

/* Once a hop. `end` points past the signal's newest frame. */
void workshop_analyse(const Workshop* self, const float* end, Spectra* spectra);

/* From the first `length` of a path's taps to `band_taps`. */
void workshop_split(const Workshop* self, const float* taps, uint32_t length);

/* From `band_taps` to `path`. */
void workshop_join(const Workshop* self);

static inline float taps_peak(const float* taps, int32_t first, int32_t end)
{
    float peak = 0;
    for (int32_t k = first; k < end; ++k) {
        peak = fabsf(taps[k]) > peak ? fabsf(taps[k]) : peak;
    }
    return peak;
}
