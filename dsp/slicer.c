#include "dsp/slicer.h"

#include "dsp/numbers.h"

#include <string.h>

static const double HOP_S = 0.01;

/* Unequal, so that two channels in opposite phase do not vanish. */
static const float MIX[MAX_CHANNELS] = {1, 0.7F};

Slicer slicer_make(Arena* arena, double rate, Isa isa)
{
    const uint32_t hop = max_u32(SLICE_BINS, nearest_power_of_two(HOP_S * rate));
    const Slicer slicer = {
        .spectrum = spectrum_make(arena, 4 * hop, isa),
        .hop = hop,
        .hop_s = hop / rate,
        .tick_s = TICK / rate,
        .window = ARENA_NEW(arena, float, 2 * hop),
        .bins = ARENA_NEW(arena, ComplexLanes, GROUPS_OF(4 * hop)),
    };
    for (uint32_t n = 0; slicer.window && n < 2 * hop; ++n) {
        slicer.window[n] = (float)(0.5 - 0.5 * cos(M_PI * n / hop));
    }
    return slicer;
}

static void transform(const Slicer* slicer, Slice* to)
{
    spectrum_forward(&slicer->spectrum, 2 * slicer->hop, slicer->bins, 1);
    memcpy(to, slicer->bins, sizeof *to);
    to->groups[0].re[0] = 0;
}

void slicer_take(const Slicer* slicer, const float* const ends[], uint32_t count, uint32_t age,
                 Slice* to)
{
    const uint32_t size = 2 * slicer->hop;
    float* samples = slicer->spectrum.samples;
    memset(samples, 0, size * sizeof(float));
    for (uint32_t c = count; c-- > 0;) {
        slicer->spectrum.kernels->add_products(ends[c] - age - size, slicer->window, samples, size);
        for (uint32_t n = 0; c > 0 && n < size; ++n) {
            samples[n] *= MIX[c];
        }
    }
    transform(slicer, to);
}

void slicer_take_path(const Slicer* slicer, float* const taps[], uint32_t count, uint32_t length,
                      uint32_t centre, Slice* to)
{
    const uint32_t hop = slicer->hop;
    float* samples = slicer->spectrum.samples;
    memset(samples, 0, 2 * sizeof(float) * hop);
    for (uint32_t c = 0; c < count; ++c) {
        for (uint32_t n = centre < hop ? hop - centre : 0; n < 2 * hop && centre + n < length + hop;
             ++n) {
            samples[n ^ hop] += MIX[c] * slicer->window[n] * taps[c][centre + n - hop];
        }
    }
    transform(slicer, to);
}

float slice_correlation(const Slice* a, const Slice* b)
{
    RealLanes sums = {0};
    for (int g = 0; g < SLICE_GROUPS; ++g) {
        for (int lane = 0; lane < LANES; ++lane) {
            sums.at[lane] += bin_correlation(&a->groups[g], &b->groups[g], lane);
        }
    }
    return lanes_sum(&sums);
}

void slice_accumulate(Slice* restrict sum, float keep, const Slice* restrict term)
{
    for (int g = 0; g < SLICE_GROUPS; ++g) {
        for (int lane = 0; lane < LANES; ++lane) {
            sum->groups[g].re[lane] = keep * sum->groups[g].re[lane] + term->groups[g].re[lane];
            sum->groups[g].im[lane] = keep * sum->groups[g].im[lane] + term->groups[g].im[lane];
        }
    }
}
