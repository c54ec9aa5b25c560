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
    memset(spectrum->bins + size / 2, 0, LANES * sizeof(Complex));
    fft_forward(size, spectrum->samples, spectrum->bins);
    spectrum->kernels->to_lanes(spectrum->bins, to, stride, GROUPS_OF(size));
}

void spectrum_inverse(const Spectrum* spectrum, uint32_t size, const ComplexLanes* from,
                      uint32_t stride)
{
    spectrum->kernels->from_lanes(from, stride, spectrum->bins, GROUPS_OF(size));
    fft_inverse(size, spectrum->bins, spectrum->samples);
}

void spectrum_analyse(const Spectrum* spectrum, uint32_t size, const float* samples,
                      const float* window, uint32_t length, ComplexLanes* to, uint32_t stride)
{
    memset(spectrum->samples, 0, size * sizeof(float));
    for (uint32_t start = 0; start < length; start += size) {
        spectrum->kernels->add_products(samples + start, window + start, spectrum->samples, size);
    }
    spectrum_forward(spectrum, size, to, stride);
}
