#include "dsp/base/simd/signal_kernels.h"

#include "dsp/base/simd/complex.h"

static void filter(const float* taps, uint32_t count, const float* x, float* out, uint32_t frames)
{
    enum {
        SUMS = 4, /* independent, to hide the latency of a multiply-add */
    };
    for (uint32_t n = 0; n < frames; n += SUMS * FLOAT_LANES) {
        Floats sums[SUMS];
        for (uint32_t i = 0; i < SUMS; ++i) {
            sums[i] = load_floats(out + n + i * FLOAT_LANES);
        }
        for (size_t k = 0; k < count; ++k) {
            for (uint32_t i = 0; i < SUMS; ++i) {
                sums[i] += taps[k] * load_floats(x - k + n + i * FLOAT_LANES);
            }
        }
        for (uint32_t i = 0; i < SUMS; ++i) {
            store_floats(out + n + i * FLOAT_LANES, sums[i]);
        }
    }
}

static float dot(const float* a, const float* b, uint32_t count)
{
    Floats even = {0}; /* two sums, to hide the latency of a multiply-add */
    Floats odd = {0};
    size_t k = 0;
    for (; k + 2 * FLOAT_LANES <= count; k += 2 * FLOAT_LANES) {
        even += load_floats(a + k) * load_floats(b + k);
        odd += load_floats(a + k + FLOAT_LANES) * load_floats(b + k + FLOAT_LANES);
    }
    if (k < count) {
        even += load_floats(a + k) * load_floats(b + k);
    }
    return sum_floats(even + odd);
}

static void add_products(const float* a, const float* b, float* out, uint32_t count)
{
    for (size_t k = 0; k < count; k += FLOAT_LANES) {
        store_floats(out + k, load_floats(out + k) + load_floats(a + k) * load_floats(b + k));
    }
}

static void add_spectra(const ComplexLanes* a, const ComplexLanes* b, uint32_t count,
                        ComplexLanes* sum, uint32_t groups)
{
    for (uint32_t p = 0; p < count; ++p, a += groups, b += groups) {
        for (uint32_t g = 0; g < groups; ++g) {
            for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
                store_complexes(sum + g, lane,
                                add_product(load_complexes(sum + g, lane),
                                            load_complexes(a + g, lane),
                                            load_complexes(b + g, lane)));
            }
        }
    }
}

static void average_products(const ComplexLanes* a, const ComplexLanes* b, float keep,
                             ComplexLanes* mean, uint32_t groups)
{
    for (uint32_t g = 0; g < groups; ++g) {
        for (uint32_t lane = 0; lane < LANES; lane += FLOAT_LANES) {
            const Complexes kept = times(load_complexes(mean + g, lane), all_floats(keep));
            store_complexes(
                mean + g, lane,
                add_product(kept, load_complexes(a + g, lane), load_complexes(b + g, lane)));
        }
    }
}

/* The compiler turns these two into shuffles. */
static void to_lanes(const Complex* restrict bins, ComplexLanes* restrict lanes, uint32_t stride,
                     uint32_t groups)
{
    for (uint32_t g = 0; g < groups; ++g, bins += LANES, lanes += stride) {
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; ++lane) {
            lanes->re[lane] = bins[lane].re;
            lanes->im[lane] = bins[lane].im;
        }
    }
}

static void from_lanes(const ComplexLanes* restrict lanes, uint32_t stride, Complex* restrict bins,
                       uint32_t groups)
{
    for (uint32_t g = 0; g < groups; ++g, bins += LANES, lanes += stride) {
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; ++lane) {
            bins[lane].re = lanes->re[lane];
            bins[lane].im = lanes->im[lane];
        }
    }
}

const SignalKernels ISA_TABLE(signal_kernels) = {
    filter, dot, add_products, add_spectra, average_products, to_lanes, from_lanes,
};
