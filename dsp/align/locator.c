#include "dsp/align/locator.h"

#include "dsp/numbers.h"

#include <string.h>

static const double SWEEP_S = 0.12;

/* Long enough for double talk, and too short for drift to smear a peak. */
static const double MEMORY_S = 1.5;

/* A peak is an arrival if it is this many deviations above chance, */
static const float SIGNIFICANCE = 10;
/* and this far above the rows' mean peak, for a steady tone correlates at every lag. */
static const float PROMINENCE = 2.5F;

static const float REPEAT = 0.8F;  /* a loop in the music gives peaks so alike: take the earliest */
static const float LOYALTY = 0.4F; /* and a click does: stay with the one in use */
static const float PRECURSOR = 0.3F; /* of the strongest: an earlier peak that must be kept */
static const double AGREEMENT_S = 0.002;

Locator locator_make(Arena* arena, const Correlator* correlator)
{
    return (Locator){
        .correlator = correlator,
        .cross = ARENA_NEW(arena, Slice, correlator->rows),
        .variance = ARENA_NEW(arena, float, correlator->rows),
        .peaks = ARENA_NEW(arena, Peak, correlator->rows),
    };
}

void locator_clear(Locator* locator)
{
    memset(locator->cross, 0, locator->correlator->rows * sizeof(Slice));
    memset(locator->variance, 0, locator->correlator->rows * sizeof(float));
    locator->next = 0;
    locator->due = 0;
    locator->last = (double)NAN;
}

static void search_row(Locator* locator, uint32_t row)
{
    const Correlator* correlator = locator->correlator;
    const float keep = 1 - (float)(SWEEP_S / MEMORY_S);
    Slice* cross = &locator->cross[row];
    slice_accumulate(cross, keep, &correlator->cross[row]);
    locator->variance[row] = keep * keep * locator->variance[row] + correlator->variance[row];
    locator->peaks[row] = correlator_peak(correlator, cross, row);
    locator->peaks[row].height = fabsf(locator->peaks[row].height);
}

static bool stands_out(const Locator* locator, uint32_t row, float mean)
{
    const float height = locator->peaks[row].height;
    return height > PROMINENCE * mean && height > SIGNIFICANCE * sqrtf(locator->variance[row] + 1);
}

static uint32_t strongest_row(const Locator* locator, double expected, float highest)
{
    const Peak* peaks = locator->peaks;
    uint32_t row = correlator_row(locator->correlator, expected);
    if (peaks[row].height < LOYALTY * highest) {
        row = 0;
        while (peaks[row].height < REPEAT * highest) {
            ++row;
        }
    }
    while (row > 0 && peaks[row - 1].height > peaks[row].height) {
        --row;
    }
    while (row + 1 < locator->correlator->rows && peaks[row + 1].height > peaks[row].height) {
        ++row;
    }
    return row;
}

static bool conclude(Locator* locator, double expected, double reach, Arrival* arrival)
{
    const Correlator* correlator = locator->correlator;
    const Peak* peaks = locator->peaks;
    float highest = 0;
    float mean = 0;
    for (uint32_t row = 0; row < correlator->rows; ++row) {
        highest = fmaxf(highest, peaks[row].height);
        mean += peaks[row].height / (float)correlator->rows;
    }
    const uint32_t best = strongest_row(locator, expected, highest);
    uint32_t first = 0;
    while (first < best &&
           (peaks[first].lag < peaks[best].lag - reach ||
            peaks[first].height < PRECURSOR * highest || !stands_out(locator, first, mean))) {
        ++first;
    }
    *arrival = (Arrival){peaks[first].lag, peaks[best].lag};
    const double before = locator->last;
    locator->last = stands_out(locator, best, mean) ? arrival->strongest : (double)NAN;
    return fabs(locator->last - before) <
           AGREEMENT_S / correlator->slicer->hop_s * correlator->slicer->hop;
}

bool locator_search(Locator* locator, double expected, double reach, Arrival* arrival)
{
    const Correlator* correlator = locator->correlator;
    const double tick_s = correlator->slicer->tick_s;
    for (locator->due += correlator->rows * tick_s / SWEEP_S; locator->due >= 1; --locator->due) {
        search_row(locator, locator->next++);
        if (locator->next == correlator->rows) {
            locator->next = 0;
            locator->due = 0;
            return conclude(locator, expected, reach, arrival);
        }
    }
    return false;
}
