#include "dsp/subband/rota.h"

#include "dsp/numbers.h"

/* Credit goes as this power of the reference's power, so 10 dB more earns about twice as much. */
static const float COMPRESSION = 0.25F;

/* Of the mean earning: what even a silent group earns. */
static const float PENSION = 0.05F;

/* Haste may last so long at a stretch, and take this share of the time in the long run. */
static const double LONGEST_HASTE_S = 6;
static const double HASTY_SHARE = 0.1;

/* Band taps from the path's start, which hold most of its energy. */
static const uint32_t LEADING_TAPS = 4;

void rota_start(Rota* rota)
{
    *rota = (Rota){0};
    for (uint32_t g = 0; g < MAX_GROUPS; ++g) {
        rota->chosen[g] = g;
    }
}

static float excitation(const Geometry* geometry, const ComplexLanes* input)
{
    const uint32_t references = geometry->size / geometry->taps;
    const uint32_t end = min_u32(geometry->size, (EARLY_TAPS + LEADING_TAPS) * references);
    RealLanes sums = {0};
    for (uint32_t i = EARLY_TAPS * references; i < end; ++i) {
        for (int lane = 0; lane < LANES; ++lane) {
            sums.at[lane] += bin_power(&input[i], lane);
        }
    }
    return lanes_sum(&sums);
}

static void earn(Rota* rota, const Geometry* geometry, const ComplexLanes* input)
{
    float earnings[MAX_GROUPS];
    float mean = 0;
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        earnings[g] = powf(excitation(geometry, input + g * geometry->size), COMPRESSION);
        mean += earnings[g] / (float)geometry->groups;
    }
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        rota->credit[g] += earnings[g] + PENSION * mean + 1e-9F;
        ++rota->waited[g];
    }
}

/* By insertion, which keeps ties in their order. */
static void sort_by_credit(Rota* rota, uint32_t groups)
{
    for (uint32_t i = 1; i < groups; ++i) {
        const uint32_t group = rota->chosen[i];
        uint32_t place = i;
        for (; place > 0 && rota->credit[rota->chosen[place - 1]] < rota->credit[group]; --place) {
            rota->chosen[place] = rota->chosen[place - 1];
        }
        rota->chosen[place] = group;
    }
}

void rota_choose(Rota* rota, const Geometry* geometry, const ComplexLanes* input, bool haste)
{
    for (uint32_t i = 0; i < rota->learners; ++i) {
        rota->credit[rota->chosen[i]] = 0;
        rota->waited[rota->chosen[i]] = 0;
    }
    earn(rota, geometry, input);
    sort_by_credit(rota, geometry->groups);
    haste &= rota->hurried_s < LONGEST_HASTE_S;
    rota->learners = haste ? geometry->hasty_learners : geometry->learners;
    rota->hurried_s = fmax(0, rota->hurried_s + (haste - HASTY_SHARE) * geometry->hop_s);
}
