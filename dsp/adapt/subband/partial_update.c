#include "dsp/adapt/subband/partial_update.h"

#include "dsp/base/numbers.h"

/* Of the mean earning: what even a silent group earns. */
static const float LEAST_EARNING = 0.05F;

/* Fast convergence may last so long at a stretch, and take this share of the time in the long run.
 */
static const double LONGEST_FAST_S = 6;
static const double FAST_SHARE = 0.1;

/* Band taps from the path's start, which hold most of its energy. */
static const uint32_t LEADING_TAPS = 4;

void partial_update_start(PartialUpdate* selection)
{
    *selection = (PartialUpdate){0};
    for (uint32_t g = 0; g < MAX_GROUPS; ++g) {
        selection->chosen[g] = g;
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

/* Credit goes as the fourth root of the reference's power, so 10 dB more earns about twice as much.
 */
static void earn(PartialUpdate* selection, const Geometry* geometry, const ComplexLanes* input)
{
    float earnings[MAX_GROUPS];
    float mean = 0;
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        earnings[g] = sqrtf(sqrtf(excitation(geometry, input + g * geometry->size)));
        mean += earnings[g] / (float)geometry->groups;
    }
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        selection->credit[g] += earnings[g] + LEAST_EARNING * mean + 1e-9F;
        ++selection->waited[g];
    }
}

/* By insertion, which keeps ties in their order. */
static void sort_by_credit(PartialUpdate* selection, uint32_t groups)
{
    for (uint32_t i = 1; i < groups; ++i) {
        const uint32_t group = selection->chosen[i];
        uint32_t place = i;
        for (; place > 0 &&
               selection->credit[selection->chosen[place - 1]] < selection->credit[group];
             --place) {
            selection->chosen[place] = selection->chosen[place - 1];
        }
        selection->chosen[place] = group;
    }
}

void partial_update_choose(PartialUpdate* selection, const Geometry* geometry,
                           const ComplexLanes* input, bool fast)
{
    for (uint32_t i = 0; i < selection->learners; ++i) {
        selection->credit[selection->chosen[i]] = 0;
        selection->waited[selection->chosen[i]] = 0;
    }
    earn(selection, geometry, input);
    sort_by_credit(selection, geometry->groups);
    fast &= selection->overspent_s < LONGEST_FAST_S;
    selection->learners = fast ? geometry->fast_learners : geometry->learners;
    selection->overspent_s =
        fmax(0, selection->overspent_s + (fast - FAST_SHARE) * geometry->hop_s);
}
