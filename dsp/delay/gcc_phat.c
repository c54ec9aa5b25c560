#include "dsp/delay/gcc_phat.h"

#include "dsp/base/numbers.h"

#include <string.h>

static const double SWEEP_S = 0.12;

/* Long enough for double talk, and too short for drift to smear a peak. */
static const double MEMORY_S = 1.5;

/* Shares of the highest peak. A loop in the music or a click track gives several that are alike.
 * The one in use is kept while it has the first share. Otherwise the earliest with the second is
 * taken. */
static const float HYSTERESIS = 0.4F;
static const float REPEAT = 0.8F;
static const float PRECURSOR = 0.3F; /* an earlier arrival that the filter must cover too */

static const double AGREEMENT_S = 0.002; /* between two sweeps, which confirms an arrival */

GccPhat gcc_phat_make(Arena* arena, const CrossSpectra* spectra)
{
    return (GccPhat){
        .spectra = spectra,
        .cross = ARENA_NEW(arena, StftFrame, spectra->rows),
        .variance = ARENA_NEW(arena, float, spectra->rows),
        .peaks = ARENA_NEW(arena, Peak, spectra->rows),
    };
}

void gcc_phat_clear(GccPhat* estimator)
{
    memset(estimator->cross, 0, estimator->spectra->rows * sizeof(StftFrame));
    memset(estimator->variance, 0, estimator->spectra->rows * sizeof(float));
    estimator->next = 0;
    estimator->due = 0;
    estimator->last = (double)NAN;
}

static void search_row(GccPhat* estimator, uint32_t row)
{
    const CrossSpectra* spectra = estimator->spectra;
    const float keep = 1 - (float)(SWEEP_S / MEMORY_S);
    StftFrame* cross = &estimator->cross[row];
    stft_frame_accumulate(cross, keep, &spectra->cross[row]);
    estimator->variance[row] = keep * keep * estimator->variance[row] + spectra->variance[row];
    estimator->peaks[row] = cross_spectra_peak(spectra, cross, row);
    estimator->peaks[row].height = fabsf(estimator->peaks[row].height);
}

static bool stands_out(const GccPhat* estimator, uint32_t row, float mean)
{
    const float height = estimator->peaks[row].height;
    return height > PROMINENCE * mean &&
           height > SIGNIFICANCE * sqrtf(estimator->variance[row] + 1);
}

static uint32_t strongest_row(const GccPhat* estimator, double expected, float highest)
{
    const Peak* peaks = estimator->peaks;
    uint32_t row = cross_spectra_row(estimator->spectra, expected);
    if (peaks[row].height < HYSTERESIS * highest) {
        row = 0;
        while (peaks[row].height < REPEAT * highest) {
            ++row;
        }
    }
    while (row > 0 && peaks[row - 1].height > peaks[row].height) {
        --row;
    }
    while (row + 1 < estimator->spectra->rows && peaks[row + 1].height > peaks[row].height) {
        ++row;
    }
    return row;
}

static bool conclude(GccPhat* estimator, double expected, double reach, Arrival* arrival)
{
    const CrossSpectra* spectra = estimator->spectra;
    const Peak* peaks = estimator->peaks;
    float highest = 0;
    float mean = 0;
    for (uint32_t row = 0; row < spectra->rows; ++row) {
        highest = fmaxf(highest, peaks[row].height);
        mean += peaks[row].height / (float)spectra->rows;
    }
    const uint32_t best = strongest_row(estimator, expected, highest);
    uint32_t first = 0;
    while (first < best &&
           (peaks[first].lag < peaks[best].lag - reach ||
            peaks[first].height < PRECURSOR * highest || !stands_out(estimator, first, mean))) {
        ++first;
    }
    *arrival = (Arrival){peaks[first].lag, peaks[best].lag};
    const double before = estimator->last;
    estimator->last = stands_out(estimator, best, mean) ? arrival->strongest : (double)NAN;
    return fabs(estimator->last - before) < AGREEMENT_S / spectra->stft->hop_s * spectra->stft->hop;
}

bool gcc_phat_search(GccPhat* estimator, double expected, double reach, Arrival* arrival)
{
    const CrossSpectra* spectra = estimator->spectra;
    const double tick_s = spectra->stft->tick_s;
    for (estimator->due += spectra->rows * tick_s / SWEEP_S; estimator->due >= 1;
         --estimator->due) {
        search_row(estimator, estimator->next++);
        if (estimator->next == spectra->rows) {
            estimator->next = 0;
            estimator->due = 0;
            return conclude(estimator, expected, reach, arrival);
        }
    }
    return false;
}
