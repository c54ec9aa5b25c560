#include "dsp/inlet.h"

#include "dsp/numbers.h"
#include "dsp/span.h"

#include <string.h>

/* Of each pole. The mean then holds 20 Hz at -56 dB, and settles within two seconds. */
static const double OFFSET_S = 0.2;

/* A mean under this share of the power, averaged for so long, does no harm. It may be infrasound
 * that reaches the primary like any other sound, and so it is left in. */
static const float OFFSET_SHARE = 0.15F;
static const double POWER_S = 5;

void inlet_read(const float* input, uint32_t offset, uint32_t frames, float* to)
{
    if (!input) {
        memset(to, 0, frames * sizeof(float));
        return;
    }
    int wild = 0;
    for (uint32_t n = 0; n < frames; ++n) {
        to[n] = input[offset + n];
        wild |= !(fabsf(to[n]) <= MAX_SAMPLE);
    }
    for (uint32_t n = 0; wild && n < frames; ++n) {
        if (!(fabsf(to[n]) <= MAX_SAMPLE)) {
            to[n] = isfinite(to[n]) ? copysignf(MAX_SAMPLE, to[n]) : 0;
        }
    }
}

void offset_follow(Offset* offset, const float samples[TICK], double rate)
{
    const float energy = tick_product(samples, samples);
    if (energy == 0) {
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

void offset_remove(const Offset* offset, const float* samples, uint32_t frames, float* to)
{
    const float mean = offset->mean;
    for (uint32_t n = 0; n < frames; ++n) {
        to[n] = samples[n] - mean;
    }
}
