/* Values that the leaks keep for every band of the filter bank. */
#pragma once

#include "dsp/adapt/subband/geometry.h"

enum {
    MAX_LEAK_GROUPS = 48,
    AGES = EARLY_TAPS + 1, /* hops of a signal that are kept: the bands learn from the oldest */
};

typedef struct {
    ComplexLanes at[AGES][MAX_LEAK_GROUPS]; /* [age in hops][group] */
} Spectra;

typedef struct {
    RealLanes groups[MAX_LEAK_GROUPS];
} BandValues;

static inline float band_values_sum(const BandValues* values, const Geometry* geometry)
{
    RealLanes sums = {0};
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        for (int lane = 0; lane < LANES; ++lane) {
            sums.at[lane] += values->groups[g].at[lane];
        }
    }
    return lanes_sum(&sums);
}

/* sum = keep sum + |samples|^2 */
static inline void powers_add(RealLanes* restrict sum, float keep,
                              const ComplexLanes* restrict samples)
{
    for (int lane = 0; lane < LANES; ++lane) {
        sum->at[lane] = keep * sum->at[lane] + bin_power(samples, lane);
    }
}

/* Of one age. */
static inline float spectrum_energy(const ComplexLanes* groups, const Geometry* geometry)
{
    RealLanes sums = {0};
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        powers_add(&sums, 1, &groups[g]);
    }
    return lanes_sum(&sums);
}
