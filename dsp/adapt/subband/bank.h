/* The filter bank, and the transforms between a path and its band taps.
 *
 * It is a DFT bank of 2R bands, decimated by R. Band k's taps w[l] have the response
 * sum of w[l] exp(-j omega (l - EARLY_TAPS) R), which equals the path's near that band's centre. */
#pragma once

#include "dsp/adapt/subband/geometry.h"
#include "dsp/base/spectrum.h"

enum {
    ANALYSIS_HOPS = 8, /* the length of a signal's window */
};

typedef struct {
    Spectrum spectrum;
    const float* analysis; /* each of the three holds one window per hop size */
    const float* splitting;
    const float* joining;
    float* padded; /* a stretch of a path, with zeros beyond its ends */
} Bank;

/* For hops from MIN_HOP to `max_hop`, which is a power of two. */
Bank bank_make(Arena* arena, uint32_t max_hop, Isa isa);

/* The analysis window, of ANALYSIS_HOPS hops. */
const float* bank_window(const Bank* bank, uint32_t hop);

/* One sample of every band, from the window that ends at `end`. Groups lie `stride` apart. */
void bank_analyse(const Bank* bank, const Geometry* geometry, const float* end, ComplexLanes* to,
                  uint32_t stride);

/* Tap `tap` of every band, from the sum of `count` paths of `length` taps. */
void bank_split(const Bank* bank, const Geometry* geometry, const float* const paths[],
                uint32_t count, uint32_t length, uint32_t tap, ComplexLanes* to, uint32_t stride);

/* Adds tap `tap` of every band to a path. Called for each tap in rising order, it leaves the whole
 * path, whatever was there before. It writes up to the order, rounded up to LANES. */
void bank_join(const Bank* bank, const Geometry* geometry, const ComplexLanes* from,
               uint32_t stride, uint32_t tap, float* path);
