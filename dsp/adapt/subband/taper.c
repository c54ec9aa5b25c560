#include "dsp/adapt/subband/taper.h"

/* A band's taps last for this many of its periods: all of the longest filter up to 1.8 kHz, and
 * half of it an octave higher. */
static const double PERIODS = 2500;

/* In what can be heard they last for ROOM_S at least. Above it the air's absorption rules, which
 * grows as the square of the frequency. */
static const double AUDIBLE_HZ = 24000;

static double ringing_s(double hertz)
{
    const double audible = fmin(1, AUDIBLE_HZ / hertz);
    return fmax(ROOM_S, PERIODS / hertz) * audible * audible;
}

Taper taper_for(const Geometry* geometry)
{
    const uint32_t references = geometry->size / geometry->taps;
    Taper taper = {0};
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        const double lowest_hz = fmax(1, g * LANES / (2 * geometry->hop_s));
        const double hops = fmax(ringing_s(lowest_hz) / geometry->hop_s, geometry->taps / 4.0);
        const uint32_t size =
            references * min_u32(geometry->taps, EARLY_TAPS + (uint32_t)ceil(hops) + 1);
        taper.taps[g + 1] = taper.taps[g] + size;
        taper.covariance[g + 1] = taper.covariance[g] + triangle(size);
    }
    return taper;
}
