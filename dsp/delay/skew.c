#include "dsp/delay/skew.h"

#include "dsp/base/numbers.h"

static const double INTERVAL_S = 0.3;
static const double MEMORY_S = 3;

/* Keeps the rows while the lag is anywhere in them. */
static void choose_rows(Skew* skew, const CrossSpectra* spectra, double lag)
{
    const uint32_t row = cross_spectra_row(spectra, lag);
    if (row < skew->row || row >= skew->row + SKEW_ROWS) {
        skew->row = min_u32(row, spectra->rows - SKEW_ROWS);
        skew->intervals = 0;
    }
}

/* `remains` is the share of the last interval's row that the spectra still hold. */
static void take_row(Skew* skew, uint32_t q, const StftFrame* row, float remains)
{
    StftFrame term;
    for (int g = 0; g < STFT_GROUPS; ++g) {
        ComplexLanes* last = &skew->gained[q].groups[g];
        for (int lane = 0; lane < LANES; ++lane) {
            const float re = row->groups[g].re[lane] - remains * skew->whole[q].groups[g].re[lane];
            const float im = row->groups[g].im[lane] - remains * skew->whole[q].groups[g].im[lane];
            term.groups[g].re[lane] = re * last->re[lane] - im * last->im[lane];
            term.groups[g].im[lane] = re * last->im[lane] + im * last->re[lane];
            last->re[lane] = re;
            last->im[lane] = -im;
        }
    }
    skew->whole[q] = *row;
    if (skew->intervals == 2) {
        stft_frame_accumulate(&skew->product, q == 0 ? (float)retention(INTERVAL_S, MEMORY_S) : 1,
                              &term);
        skew->variance += 2 * stft_frame_energy(&term);
    }
}

bool skew_listen(Skew* skew, const CrossSpectra* spectra, double lag, RoughDrift* drift)
{
    const Stft* stft = spectra->stft;
    const uint32_t interval = (uint32_t)lround(INTERVAL_S / stft->hop_s);
    if (++skew->hops < interval) {
        return false;
    }
    skew->hops = 0;
    choose_rows(skew, spectra, lag);
    skew->variance *= (float)retention(2 * INTERVAL_S, MEMORY_S);
    for (uint32_t q = 0; q < SKEW_ROWS; ++q) {
        take_row(skew, q, &spectra->cross[skew->row + q], powf(spectra->keep, (float)interval));
    }
    skew->intervals += skew->intervals < 2;
    const Peak peak = cross_spectra_peak(spectra, &skew->product, cross_spectra_row(spectra, 0));
    const double deviations = (double)peak.height / sqrt((double)skew->variance + 1);
    const double frames = interval * stft->hop;
    *drift = (RoughDrift){peak.lag / frames, peak.width / (fabs(deviations) + 1) / frames};
    return deviations > (double)SIGNIFICANCE;
}
