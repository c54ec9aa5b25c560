#include "dsp/adapt/subband/bands.h"

#include "dsp/adapt/subband/geometry.h"

#include <string.h>

void bands_clear(const Bands* bands)
{
    memset(bands->covariance, 0, triangle(bands->size) * sizeof(ComplexLanes));
    memset(bands->taps, 0, bands->size * sizeof(BandTap));
    memcpy(bands->shape, bands->envelope, bands->size * sizeof(float));
    *bands->state = (BandState){0};
}

void band_taps_scale(BandTap* taps, uint32_t count, float scale)
{
    for (BandTap* tap = taps; tap < taps + count; ++tap) {
        ComplexLanes* const parts[] = {&tap->weight, &tap->latest, &tap->held, &tap->correction};
        for (size_t k = 0; k < sizeof parts / sizeof *parts; ++k) {
            group_add(parts[k], scale - 1, parts[k]);
        }
    }
}
