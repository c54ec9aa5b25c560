#include "dsp/adapt/leaks/workshop.h"

#include "dsp/base/numbers.h"

#include <string.h>

/* Bands about 47 Hz apart resolve a voice's harmonics, and still follow its syllables. */
static const double HOP_S = 512.0 / 48000;
static const double HIGHEST_HZ = 22000;

/* Air and furnishings absorb the treble, and P grows as the square of its taps. So above this
 * frequency the longest path is shortened, by this power of the frequency. */
static const double FULL_LENGTH_HZ = 1500;
static const double SHORTENING = 0.7;

static uint32_t taps_for(double frames, uint32_t hop)
{
    return EARLY_TAPS + (uint32_t)ceil(frames / hop) + 1;
}

static Geometry longest_geometry(double rate, uint32_t capacity)
{
    const uint32_t hop = nearest_power_of_two(fmax(HOP_S * rate, MIN_HOP));
    const uint32_t audible = (uint32_t)ceil(HIGHEST_HZ * 2 * hop / rate / LANES);
    return (Geometry){.hop = hop,
                      .groups = min_u32(GROUPS_OF(2 * hop), min_u32(audible, MAX_LEAK_GROUPS)),
                      .taps = taps_for(capacity, hop),
                      .size = taps_for(capacity, hop),
                      .hop_s = hop / rate};
}

Workshop workshop_make(Arena* arena, double rate, uint32_t capacity, Isa isa)
{
    const Geometry geometry = longest_geometry(rate, capacity);
    float* path = ARENA_NEW(arena, float, EARLY_TAPS* geometry.hop + capacity + LANES);
    Workshop self = {
        .rate = rate,
        .isa = isa,
        .geometry = geometry,
        .bank = bank_make(arena, geometry.hop, isa),
        .causal = wiener_hopf_make(arena, EARLY_TAPS * geometry.hop),
        .band_kernels = band_kernels(isa),
        .cycle_kernels = cycle_kernels(isa),
        .capacity = capacity,
        .envelopes = ARENA_NEW(arena, float, geometry.groups* geometry.size),
        .scratch = ARENA_NEW(arena, ComplexLanes, geometry.size * SCRATCH_PER_TAP),
        .band_taps = ARENA_NEW(arena, ComplexLanes, geometry.groups * geometry.size),
        .path = path ? path + EARLY_TAPS * geometry.hop : NULL,
    };
    for (uint32_t g = 0; g < geometry.groups; ++g) {
        const double hertz = (g + 0.5) * LANES * rate / (2 * geometry.hop);
        self.hertz[g] = (float)hertz;
        const double share = fmin(1, pow(FULL_LENGTH_HZ / hertz, SHORTENING));
        self.most[g] = taps_for(share * capacity, geometry.hop);
    }
    return self;
}

void workshop_set_order(Workshop* self, uint32_t order)
{
    self->geometry.order = order;
    for (uint32_t g = 0; g < self->geometry.groups; ++g) {
        Geometry own = self->geometry;
        own.taps = own.size = self->sizes[g] = min_u32(self->most[g], taps_for(order, own.hop));
        geometry_envelope(&own, self->envelopes + g * self->geometry.size);
    }
}

void workshop_analyse(const Workshop* self, const float* end, Spectra* spectra)
{
    for (uint32_t age = AGES - 1; age > 0; --age) {
        memcpy(spectra->at[age], spectra->at[age - 1],
               self->geometry.groups * sizeof(ComplexLanes));
    }
    bank_analyse(&self->bank, &self->geometry, end, spectra->at[0], 1);
}

void workshop_split(const Workshop* self, const float* taps, uint32_t length)
{
    for (uint32_t tap = 0; tap < self->sizes[0]; ++tap) {
        bank_split(&self->bank, &self->geometry, &taps, 1, length, tap, self->band_taps + tap,
                   self->geometry.size);
    }
}

/* The bank joins a path from lag 0 on. Joined late, it also shows what comes before. */
void workshop_join(const Workshop* self)
{
    Geometry late = self->geometry;
    late.order += self->causal.lead;
    memset(self->path - self->causal.lead, 0, late.order * sizeof(float));
    for (uint32_t tap = 0; tap < self->sizes[0]; ++tap) {
        bank_join(&self->bank, &late, self->band_taps + tap, late.size, tap + EARLY_TAPS,
                  self->path - self->causal.lead);
    }
}
