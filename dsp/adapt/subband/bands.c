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
        group_add(&tap->weight, scale - 1, &tap->weight);
        group_add(&tap->latest, scale - 1, &tap->latest);
        group_add(&tap->held, scale - 1, &tap->held);
        group_add(&tap->correction, scale - 1, &tap->correction);
    }
}
