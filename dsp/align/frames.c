#include "dsp/align/frames.h"

#include "dsp/numbers.h"

#include <string.h>

static const double HOP_S = 0.01;

/* Unequal, so that two channels in opposite phase do not vanish. */
static const float MIX[MAX_CHANNELS] = {1, 0.7F};

Frames frames_make(Arena* arena, double rate, Isa isa)
{
    const uint32_t hop = max_u32(FRAME_BINS, nearest_power_of_two(HOP_S * rate));
    const Frames frames = {
        .spectrum = spectrum_make(arena, 4 * hop, isa),
        .hop = hop,
        .hop_s = hop / rate,
        .window = ARENA_NEW(arena, float, 2 * hop),
        .bins = ARENA_NEW(arena, ComplexLanes, GROUPS_OF(4 * hop)),
    };
    for (uint32_t n = 0; frames.window && n < 2 * hop; ++n) {
        frames.window[n] = (float)(0.5 - 0.5 * cos(M_PI * n / hop));
    }
    return frames;
}

static void transform(const Frames* frames, Frame* to)
{
    spectrum_forward(&frames->spectrum, 2 * frames->hop, frames->bins, 1);
    memcpy(to, frames->bins, sizeof *to);
    to->groups[0].re[0] = 0;
}

void frames_take(const Frames* frames, const float* const ends[], uint32_t count, uint32_t age,
                 Frame* to)
{
    const uint32_t size = 2 * frames->hop;
    float* samples = frames->spectrum.samples;
    memset(samples, 0, size * sizeof(float));
    for (uint32_t c = count; c-- > 0;) {
        frames->spectrum.kernels->add_products(ends[c] - age - size, frames->window, samples, size);
        for (uint32_t n = 0; c > 0 && n < size; ++n) {
            samples[n] *= MIX[c];
        }
    }
    transform(frames, to);
}

void frames_take_path(const Frames* frames, float* const taps[], uint32_t count, uint32_t length,
                      uint32_t centre, Frame* to)
{
    const uint32_t hop = frames->hop;
    float* samples = frames->spectrum.samples;
    memset(samples, 0, 2 * sizeof(float) * hop);
    for (uint32_t c = 0; c < count; ++c) {
        for (uint32_t n = centre < hop ? hop - centre : 0; n < 2 * hop && centre + n < length + hop;
             ++n) {
            samples[n ^ hop] += MIX[c] * frames->window[n] * taps[c][centre + n - hop];
        }
    }
    transform(frames, to);
}
