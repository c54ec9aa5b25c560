#include "dsp/fir/wiener_hopf.h"

#include "dsp/base/numbers.h"

#include <string.h>

static uint32_t size_of(const WienerHopf* self)
{
    return WIENER_HOPF_SPANS * self->lead;
}

WienerHopf wiener_hopf_make(Arena* arena, uint32_t lead)
{
    return (WienerHopf){.lead = lead,
                        .samples = ARENA_NEW(arena, float, WIENER_HOPF_SPANS* lead),
                        .bins = ARENA_NEW(arena, Complex, WIENER_HOPF_SPANS * lead / 2 + 1)};
}

Complex* wiener_hopf_new_factor(const WienerHopf* self, Arena* arena)
{
    return ARENA_NEW(arena, Complex, size_of(self) / 2 + 1);
}

void wiener_hopf_factor(const WienerHopf* self, const float* powers, uint32_t count,
                        Complex* factor)
{
    const uint32_t size = size_of(self);
    float* cepstrum = self->samples;
    for (uint32_t k = 0; k <= count; ++k) {
        self->bins[k] = (Complex){logf(powers[k]) / (float)(2 * count), 0};
    }
    fft_inverse(2 * count, self->bins, cepstrum);
    cepstrum[0] = 0; /* M's scale does not matter */
    memset(cepstrum + count, 0, (size - count) * sizeof(float));
    fft_forward(size, cepstrum, self->bins);
    for (uint32_t k = 0; k <= size / 2; ++k) {
        const float magnitude = expf(self->bins[k].re);
        factor[k] =
            (Complex){magnitude * cosf(self->bins[k].im), magnitude * sinf(self->bins[k].im)};
    }
}

static void multiply(Complex* restrict bins, const Complex* restrict by, uint32_t count)
{
    for (size_t k = 0; k < count; ++k) {
        bins[k] = (Complex){bins[k].re * by[k].re - bins[k].im * by[k].im,
                            bins[k].re * by[k].im + bins[k].im * by[k].re};
    }
}

static void divide(Complex* restrict bins, const Complex* restrict by, uint32_t count)
{
    for (size_t k = 0; k < count; ++k) {
        const float inverse = 1 / (by[k].re * by[k].re + by[k].im * by[k].im + 1e-30F);
        bins[k] = (Complex){(bins[k].re * by[k].re + bins[k].im * by[k].im) * inverse,
                            (bins[k].im * by[k].re - bins[k].re * by[k].im) * inverse};
    }
}

/* H's causal part passes through the formula unchanged, so only the rest is put through it. */
void wiener_hopf_solve(const WienerHopf* self, const Complex* factor, float* taps, uint32_t length)
{
    const uint32_t size = size_of(self);
    const uint32_t early = self->lead + 1;
    memcpy(self->samples, taps - self->lead, early * sizeof(float));
    memset(self->samples + early, 0, (size - early) * sizeof(float));
    fft_forward(size, self->samples, self->bins);
    multiply(self->bins, factor, size / 2 + 1);
    fft_inverse(size, self->bins, self->samples);
    memset(self->samples, 0, early * sizeof(float));
    fft_forward(size, self->samples, self->bins);
    divide(self->bins, factor, size / 2 + 1);
    fft_inverse(size, self->bins, self->samples);
    const float scale = 1 / ((float)size * (float)size);
    taps[0] = 0;
    for (size_t k = 1; k < min_u32(length, 2 * self->lead); ++k) {
        taps[k] += scale * self->samples[self->lead + k];
    }
}
