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

/* Transforms `length` samples, a multiple of `size`, under a window and folded onto `size`. */
void spectrum_analyse(const Spectrum* spectrum, uint32_t size, const float* samples,
                      const float* window, uint32_t length, ComplexLanes* to, uint32_t stride);
