/* The inner loop of resampling at any ratio. */
#pragma once

#include "dsp/base/simd/isa.h"

#include <stdint.h>

enum {
    SINC_PHASES = 128, /* blended linearly, they are true to 85 dB */
};

/* A windowed sinc at every fraction of a frame. */
typedef struct {
    uint32_t taps;       /* a multiple of LANES */
    const float* phases; /* [SINC_PHASES + 1][taps] */
} SincTable;

typedef struct {
    /* out[n] = x(place + n step). It reads taps / 2 frames to each side, and `place` is positive.
     */
    void (*resample)(const SincTable* table, const float* x, double place, double step, float* out,
                     uint32_t count);
} WarpKernels;

ISA_DECLARE(WarpKernels, warp_kernels)
