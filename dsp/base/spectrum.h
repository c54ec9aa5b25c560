/* Transforms between samples and groups of lanes, with the scratch space that they need. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/simd/signal_kernels.h"

typedef struct {
    const SignalKernels* kernels;
    float* samples; /* the input of a forward transform and the output of an inverse one */
    Complex* bins;
} Spectrum;

Spectrum spectrum_make(Arena* arena, uint32_t max_size, Isa isa);

/* Writes GROUPS_OF(size) groups, `stride` apart. Lanes past the last bin are zero. */
void spectrum_forward(const Spectrum* spectrum, uint32_t size, ComplexLanes* to, uint32_t stride);

/* The reverse, scaled up by `size`. */
void spectrum_inverse(const Spectrum* spectrum, uint32_t size, const ComplexLanes* from,
                      uint32_t stride);

/* The same two, on the lowest `groups` groups only. The inverse takes the rest as zero. */
void spectrum_forward_low(const Spectrum* spectrum, uint32_t size, uint32_t groups,
                          ComplexLanes* to, uint32_t stride);
void spectrum_inverse_low(const Spectrum* spectrum, uint32_t size, uint32_t groups,
                          const ComplexLanes* from, uint32_t stride);

/* Fills `size` samples with `length` others, a multiple of `size`, under a window and folded. */
void spectrum_fold(const Spectrum* spectrum, uint32_t size, const float* samples,
                   const float* window, uint32_t length);
