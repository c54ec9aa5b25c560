#include "dsp/base/stft.h"

#include "dsp/base/numbers.h"

#include <string.h>

static const double HOP_S = 0.01;

/* Of each channel in a mix, over the one before. Not 1, so that two in opposite phase do not
 * vanish. */
static const float MIX = 0.7F;

Stft stft_make(Arena* arena, double rate, Isa isa)
{
    const uint32_t hop = max_u32(STFT_BINS, nearest_power_of_two(HOP_S * rate));
    const Stft stft = {
        .spectrum = spectrum_make(arena, 4 * hop, isa),
        .hop = hop,
        .hop_s = hop / rate,
        .tick_s = TICK / rate,
        .window = ARENA_NEW(arena, float, 2 * hop),
    };
    for (uint32_t n = 0; stft.window && n < 2 * hop; ++n) {
        stft.window[n] = (float)(0.5 - 0.5 * cos(M_PI * n / hop));
    }
    return stft;
}

static void transform(const Stft* stft, StftFrame* to)
{
    spectrum_forward_low(&stft->spectrum, 2 * stft->hop, STFT_GROUPS, to->groups, 1);
    to->groups[0].re[0] = 0;
}

void stft_take(const Stft* stft, const float* const ends[], uint32_t count, uint32_t age,
               StftFrame* to)
{
    const uint32_t size = 2 * stft->hop;
    float* samples = stft->spectrum.samples;
    memset(samples, 0, size * sizeof(float));
    for (uint32_t c = count; c-- > 0;) {
        stft->spectrum.kernels->add_products(ends[c] - age - size, stft->window, samples, size);
        for (uint32_t n = 0; c > 0 && n < size; ++n) {
            samples[n] *= MIX;
        }
    }
    transform(stft, to);
}

void stft_take_path(const Stft* stft, float* const taps[], uint32_t count, uint32_t length,
                    uint32_t centre, StftFrame* to)
{
    const uint32_t hop = stft->hop;
    float* samples = stft->spectrum.samples;
    memset(samples, 0, 2 * sizeof(float) * hop);
    for (uint32_t c = 0; c < count; ++c) {
        const float weight = powf(MIX, (float)c);
        for (uint32_t n = centre < hop ? hop - centre : 0; n < 2 * hop && centre + n < length + hop;
             ++n) {
            samples[n ^ hop] += weight * stft->window[n] * taps[c][centre + n - hop];
        }
    }
    transform(stft, to);
}

float stft_frame_correlation(const StftFrame* a, const StftFrame* b)
{
    RealLanes sums = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        for (int lane = 0; lane < LANES; ++lane) {
            sums.at[lane] += bin_correlation(&a->groups[g], &b->groups[g], lane);
        }
    }
    return lanes_sum(&sums);
}

void stft_frame_accumulate(StftFrame* restrict sum, float keep, const StftFrame* restrict term)
{
    for (int g = 0; g < STFT_GROUPS; ++g) {
        for (int lane = 0; lane < LANES; ++lane) {
            sum->groups[g].re[lane] = keep * sum->groups[g].re[lane] + term->groups[g].re[lane];
            sum->groups[g].im[lane] = keep * sum->groups[g].im[lane] + term->groups[g].im[lane];
        }
    }
}
