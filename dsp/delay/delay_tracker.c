#include "dsp/delay/delay_tracker.h"

#include "dsp/base/numbers.h"

#include <string.h>

/* The search goes on for so long after the last failure, though a new path may have been begun by
 * then. */
static const double PATIENCE_S = 1;
static const double LOOK_S = 0.04;
static const double SWEEP_S = 0.05;

/* In deviations above chance: the path is where it should be. */
static const float PRESENT = 7;

/* Of a correlation by chance: with less, the signals hold too little to search in. */
static const float LEAST_DEVIATION = 3;

DelayTracker delay_tracker_make(Arena* arena, const Layout* layout, const CrossSpectra* spectra,
                                Convolver* convolver)
{
    DelayTracker tracker = {.layout = *layout, .spectra = spectra, .convolver = convolver};
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            tracker.taps[p][r] = ARENA_NEW(arena, float, MAX_ORDER_48K);
        }
    }
    return tracker;
}

void delay_tracker_clear(DelayTracker* tracker)
{
    tracker->next = tracker->rest = 0;
    tracker->patience_s = 0;
}

static void take_signature(DelayTracker* tracker)
{
    const Stft* stft = tracker->spectra->stft;
    for (uint32_t q = 0; q < SIGNATURE_ROWS; ++q) {
        stft_take_path(stft, tracker->taps[0], tracker->layout.references, tracker->length,
                       q * stft->hop, &tracker->signature[q]);
    }
    for (int g = 0; g < STFT_GROUPS; ++g) {
        for (int lane = 0; lane < LANES; ++lane) {
            float energy = 1e-20F;
            for (uint32_t q = 0; q < SIGNATURE_ROWS; ++q) {
                energy += bin_power(&tracker->signature[q].groups[g], lane);
            }
            const float scale = 1 / sqrtf(energy);
            for (uint32_t q = 0; q < SIGNATURE_ROWS; ++q) {
                tracker->signature[q].groups[g].re[lane] *= scale;
                tracker->signature[q].groups[g].im[lane] *= -scale;
            }
        }
    }
}

static void take_copy(DelayTracker* tracker)
{
    tracker->length = min_u32(convolver_length(tracker->convolver), MAX_ORDER_48K);
    for (uint32_t p = 0; p < tracker->layout.primaries; ++p) {
        for (uint32_t r = 0; r < tracker->layout.references; ++r) {
            memcpy(tracker->taps[p][r], convolver_taps(tracker->convolver, p, r),
                   tracker->length * sizeof(float));
        }
    }
    take_signature(tracker);
}

void delay_tracker_restore(DelayTracker* tracker)
{
    for (uint32_t p = 0; p < tracker->layout.primaries; ++p) {
        for (uint32_t r = 0; r < tracker->layout.references; ++r) {
            memcpy(convolver_draft(tracker->convolver, p, r), tracker->taps[p][r],
                   tracker->length * sizeof(float));
        }
    }
    convolver_publish(tracker->convolver, tracker->length);
}

static uint32_t rows_under(const DelayTracker* tracker, uint32_t row)
{
    return min_u32(SIGNATURE_ROWS, tracker->spectra->rows - row);
}

static StftFrame matched(const DelayTracker* tracker, uint32_t row)
{
    const CrossSpectra* spectra = tracker->spectra;
    StftFrame sum = {0};
    spectra->stft->spectrum.kernels->add_spectra(spectra->cross[row].groups,
                                                 tracker->signature[0].groups,
                                                 rows_under(tracker, row), sum.groups, STFT_GROUPS);
    return sum;
}

static float match_at(const DelayTracker* tracker, double delay)
{
    const StftFrame cross = matched(tracker, cross_spectra_row(tracker->spectra, delay));
    return cross_spectra_at(tracker->spectra, &cross, delay);
}

static Peak match_in(const DelayTracker* tracker, uint32_t row)
{
    const StftFrame cross = matched(tracker, row);
    return cross_spectra_peak(tracker->spectra, &cross, row);
}

static float deviation(const DelayTracker* tracker, uint32_t row)
{
    return sqrtf(tracker->spectra->variance[row] + 1);
}

static bool conclude(const DelayTracker* tracker, double* delay)
{
    const CrossSpectra* spectra = tracker->spectra;
    const Peak peak = match_in(tracker, tracker->best);
    float single = 0;
    for (uint32_t row = tracker->best; row < tracker->best + rows_under(tracker, tracker->best);
         ++row) {
        single =
            fmaxf(single, fabsf(cross_spectra_peak(spectra, &spectra->cross[row], row).height));
    }
    const float rival = fmaxf(tracker->sum / (float)spectra->rows, match_at(tracker, *delay));
    if (peak.height <= SIGNIFICANCE * deviation(tracker, tracker->best) ||
        peak.height <= PROMINENCE * rival || peak.height <= single) {
        return false;
    }
    *delay = peak.lag;
    return true;
}

/* Whether the path is so faint at its delay that it is worth a search. */
static bool look(DelayTracker* tracker, double delay)
{
    tracker->rest -= tracker->rest > 0;
    if (tracker->patience_s <= 0 || tracker->rest > 0) {
        return false;
    }
    tracker->rest = (uint32_t)(LOOK_S * tracker->layout.rate / TICK);
    tracker->highest = tracker->sum = 0;
    tracker->best = 0;
    const float chance = deviation(tracker, cross_spectra_row(tracker->spectra, delay));
    return chance > LEAST_DEVIATION && match_at(tracker, delay) < PRESENT * chance;
}

bool delay_tracker_search(DelayTracker* tracker, bool failing, double* delay)
{
    if (failing && convolver_length(tracker->convolver) > 0) {
        if (tracker->patience_s <= 0) {
            take_copy(tracker);
        }
        tracker->patience_s = PATIENCE_S;
    }
    tracker->patience_s -= TICK / tracker->layout.rate;
    if (tracker->next == 0 && !look(tracker, *delay)) {
        return false;
    }
    const uint32_t rows = tracker->spectra->rows;
    const uint32_t share = (uint32_t)ceil(rows * TICK / (SWEEP_S * tracker->layout.rate));
    for (const uint32_t end = min_u32(rows, tracker->next + share); tracker->next < end;
         ++tracker->next) {
        const float height = match_in(tracker, tracker->next).height;
        tracker->sum += fabsf(height);
        if (height > tracker->highest) {
            tracker->highest = height;
            tracker->best = tracker->next;
        }
    }
    if (tracker->next < rows) {
        return false;
    }
    tracker->next = 0;
    return conclude(tracker, delay);
}
