/* Multiply-adds on registers alone: the most that a core can do with an instruction set. */
#pragma once

#include "dsp/base/simd/isa.h"

typedef struct {
    /* Each returns the floating-point operations that it did. A multiply-add is two. */
    double (*floats)(void);
    double (*doubles)(void);
} PeakKernels;

ISA_DECLARE(PeakKernels, peak_kernels)
