/* The inner loops of convolution, resampling and the filter bank. */
#pragma once

#include "dsp/base/fft.h"
#include "dsp/base/lanes.h"
#include "dsp/base/simd/isa.h"

/* Every count of floats is a multiple of LANES, except those of `filter`. */
typedef struct {
    /* out[n] += sum over k < count of taps[k] x[n - k]. Reads x, and spoils out, up to the next
     * multiple of 4 LANES frames. Each frame's bits are the same however the frames are cut. */
    void (*filter)(const float* taps, uint32_t count, const float* x, float* out, uint32_t frames);

    /* The sum of a[k] b[k] */
    float (*dot)(const float* a, const float* b, uint32_t count);

    /* out[k] += a[k] b[k] */
    void (*add_products)(const float* a, const float* b, float* out, uint32_t count);

    /* sum[g] += sum over p < count of a[p][g] b[p][g], where each row has `groups` groups */
    void (*add_spectra)(const ComplexLanes* a, const ComplexLanes* b, uint32_t count,
                        ComplexLanes* sum, uint32_t groups);

    /* mean[g] = keep mean[g] + a[g] b[g] */
    void (*average_products)(const ComplexLanes* a, const ComplexLanes* b, float keep,
                             ComplexLanes* mean, uint32_t groups);

    /* Between FFTW's layout, padded to whole groups, and groups that lie `stride` apart. */
    void (*to_lanes)(const Complex* bins, ComplexLanes* lanes, uint32_t stride, uint32_t groups);
    void (*from_lanes)(const ComplexLanes* lanes, uint32_t stride, Complex* bins, uint32_t groups);
} SignalKernels;

ISA_DECLARE(SignalKernels, signal_kernels)
