#include "dsp/base/spectrum.h"

#include <string.h>

Spectrum spectrum_make(Arena* arena, uint32_t max_size, Isa isa)
{
    return (Spectrum){
        .kernels = signal_kernels(isa),
        .samples = ARENA_NEW(arena, float, max_size),
        .bins = ARENA_NEW(arena, Complex, GROUPS_OF(max_size) * LANES),
    };
}

void spectrum_forward(const Spectrum* spectrum, uint32_t size, ComplexLanes* to, uint32_t stride)
{
    spectrum_forward_low(spectrum, size, GROUPS_OF(size), to, stride);
}

void spectrum_inverse(const Spectrum* spectrum, uint32_t size, const ComplexLanes* from,
                      uint32_t stride)
{
    spectrum_inverse_low(spectrum, size, GROUPS_OF(size), from, stride);
}

void spectrum_forward_low(const Spectrum* spectrum, uint32_t size, uint32_t groups,
                          ComplexLanes* to, uint32_t stride)
{
    memset(spectrum->bins + size / 2, 0, LANES * sizeof(Complex));
    fft_forward(size, spectrum->samples, spectrum->bins);
    spectrum->kernels->to_lanes(spectrum->bins, to, stride, groups);
}

void spectrum_inverse_low(const Spectrum* spectrum, uint32_t size, uint32_t groups,
                          const ComplexLanes* from, uint32_t stride)
{
    spectrum->kernels->from_lanes(from, stride, spectrum->bins, groups);
    memset(spectrum->bins + groups * LANES, 0, (GROUPS_OF(size) - groups) * sizeof(ComplexLanes));
    fft_inverse(size, spectrum->bins, spectrum->samples);
}

void spectrum_fold(const Spectrum* spectrum, uint32_t size, const float* samples,
                   const float* window, uint32_t length)
{
    memset(spectrum->samples, 0, size * sizeof(float));
    for (uint32_t start = 0; start < length; start += size) {
        spectrum->kernels->add_products(samples + start, window + start, spectrum->samples, size);
    }
}
