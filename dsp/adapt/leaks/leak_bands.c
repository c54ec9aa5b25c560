#include "dsp/adapt/leaks/leak_bands.h"

#include "dsp/base/numbers.h"

#include <string.h>

void leak_bands_init(LeakBands* self, Arena* arena, const Workshop* workshop,
                     const ComplexLanes* input)
{
    const uint32_t stride = workshop->geometry.size;
    self->workshop = workshop;
    for (uint32_t g = 0; g < workshop->geometry.groups; ++g) {
        self->groups[g] = (Bands){
            .envelope = workshop->envelopes + g * stride,
            .shape = ARENA_NEW(arena, float, workshop->most[g]),
            .input = input + g * stride,
            .taps = ARENA_NEW(arena, BandTap, workshop->most[g]),
            .covariance = ARENA_NEW(arena, ComplexLanes, triangle(workshop->most[g])),
            .state = ARENA_NEW(arena, BandState, 1),
            .scratch = workshop->scratch,
        };
    }
}

void leak_bands_start(LeakBands* self, const BandRules* rules, const float* taps, uint32_t length)
{
    const Workshop* workshop = self->workshop;
    const Geometry* geometry = &workshop->geometry;
    if (length > 0) {
        workshop_split(workshop, taps, length);
    }
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        Bands* bands = &self->groups[g];
        bands->size = workshop->sizes[g];
        bands_clear(bands);
        if (length > 0) {
            workshop->cycle_kernels->adopt(bands, rules, workshop->band_taps + g * geometry->size,
                                           EARLY_TAPS + 1 + length / geometry->hop);
        }
    }
}

void leak_bands_conclude(LeakBands* self, const BandRules* rules)
{
    const Workshop* workshop = self->workshop;
    for (uint32_t g = 0; g < workshop->geometry.groups; ++g) {
        const Bands* bands = &self->groups[g];
        ComplexLanes* taps = workshop->band_taps + g * workshop->geometry.size;
        workshop->cycle_kernels->conclude(bands, rules, taps);
        memset(taps + bands->size, 0, (workshop->sizes[0] - bands->size) * sizeof(ComplexLanes));
    }
    workshop_join(workshop);
}

void leak_bands_scale(LeakBands* self, float scale)
{
    for (uint32_t g = 0; g < self->workshop->geometry.groups; ++g) {
        band_taps_scale(self->groups[g].taps, self->groups[g].size, scale);
    }
}
