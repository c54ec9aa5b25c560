#include "dsp/input/inlet.h"

#include "dsp/base/numbers.h"
#include "dsp/base/span.h"

#include <string.h>

/* Of each pole. The mean then holds 20 Hz at -56 dB, and settles within two seconds. */
static const double OFFSET_S = 0.2;

/* A mean under this share of the power, averaged for so long, does no harm. It may reach the
 * primary through the path like any other sound, and so it is left in. */
static const float OFFSET_SHARE = 0.15F;
static const double POWER_S = 5;

const float* input_read(Input* input, const float* from, uint32_t offset, uint32_t first,
                        uint32_t frames)
{
    float* to = input->samples + first;
    if (!from) {
        memset(to, 0, frames * sizeof(float));
        return to;
    }
    int wild = 0;
    memcpy(to, from + offset, frames * sizeof(float));
    for (uint32_t n = 0; n < frames; ++n) {
        wild |= !(fabsf(to[n]) <= MAX_SAMPLE);
    }
    for (uint32_t n = 0; wild && n < frames; ++n) {
        if (!(fabsf(to[n]) <= MAX_SAMPLE)) {
            to[n] = isfinite(to[n]) ? copysignf(MAX_SAMPLE, to[n]) : 0;
        }
    }
    return to;
}

static void follow_offset(Input* input, double rate, bool centring)
{
    Offset* offset = &input->offset;
    const float* samples = input->samples;
    const float energy = tick_product(samples, samples);
    if (energy == 0 || !centring) {
        *offset = (Offset){0};
        return;
    }
    float sum = 0;
    for (uint32_t n = 0; n < TICK; ++n) {
        sum += samples[n];
    }
    const float step = (float)(TICK / (rate * OFFSET_S));
    offset->first += step * (sum / TICK - offset->first);
    offset->power += (float)(TICK / (rate * POWER_S)) * (energy / TICK - offset->power);
    offset->power = fmaxf(offset->power, offset->first * offset->first);
    const float share = offset->present ? OFFSET_SHARE / 4 : OFFSET_SHARE;
    offset->present = offset->first * offset->first > share * offset->power;
    offset->mean += step * ((offset->present ? offset->first : 0) - offset->mean);
}

void input_centre(const Input* input, const float* samples, uint32_t frames, float* to)
{
    const float mean = input->offset.mean;
    for (uint32_t n = 0; n < frames; ++n) {
        to[n] = samples[n] - mean;
    }
}

Levels inlet_end_tick(Inlet* inlet, const Layout* layout, bool centring)
{
    Levels levels = {.difference = INFINITY};
    for (uint32_t r = 0; r < layout->references; ++r) {
        Input* input = &inlet->references[r];
        float centred[TICK];
        input_centre(input, input->samples, TICK, centred);
        levels.reference += tick_product(centred, centred);
        levels.difference =
            fminf(levels.difference, tick_distance(input->samples, inlet->primaries[0].samples));
        follow_offset(input, layout->rate, centring);
    }
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        follow_offset(&inlet->primaries[p], layout->rate, centring);
    }
    return levels;
}
