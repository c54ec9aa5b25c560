#include "dsp/delay/cross_spectra.h"

#include "dsp/base/numbers.h"

#include <string.h>

enum {
    POINTS = 4 * STFT_BINS, /* of a row's correlation: twice oversampled, to interpolate peaks */
    OWN = POINTS / 2,       /* those of them that are nearer to this row than to the next */
};

static const double MEMORY_S = 0.12; /* short, so that a jump soon shows */
static const double USUAL_S = 2;
static const float QUIET = 0.03F;   /* of a bin's usual power: a pause, more noise than sound */
static const float LEAKAGE = 1e-6F; /* of a spectrum's power: what the window smears everywhere */

CrossSpectra cross_spectra_make(Arena* arena, const Stft* stft, double longest)
{
    const uint32_t early = (uint32_t)ceil(MAX_LOOKAHEAD_MS / (1000 * stft->hop_s));
    const uint32_t rows = early + (uint32_t)longest / stft->hop;
    return (CrossSpectra){
        .stft = stft,
        .rows = rows,
        .early = early,
        .keep = (float)retention(stft->hop_s, MEMORY_S),
        .reference = ARENA_NEW(arena, StftFrame, rows),
        .weight = ARENA_NEW(arena, float, rows),
        .cross = ARENA_NEW(arena, StftFrame, rows),
        .variance = ARENA_NEW(arena, float, rows),
    };
}

void cross_spectra_clear(CrossSpectra* spectra)
{
    memset(spectra->reference, 0, spectra->rows * sizeof(StftFrame));
    memset(spectra->weight, 0, spectra->rows * sizeof(float));
    memset(spectra->cross, 0, spectra->rows * sizeof(StftFrame));
    memset(spectra->variance, 0, spectra->rows * sizeof(float));
    spectra->usual_reference = spectra->usual_primary = (Usual){0};
}

/* `sign` -1 conjugates it too. Returns the energy that is left. */
static float whiten(StftFrame* spectrum, Usual* usual, float step, float sign)
{
    const float least = LEAKAGE * stft_frame_energy(spectrum) + 1e-20F;
    for (int g = 0; g < STFT_GROUPS; ++g) {
        ComplexLanes* group = &spectrum->groups[g];
        float* mean = usual->groups[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = bin_power(group, lane);
            mean[lane] += step * (power - mean[lane]);
            const float scale = 1 / sqrtf(power + QUIET * mean[lane] + least);
            group->re[lane] *= scale;
            group->im[lane] *= scale * sign;
        }
    }
    return stft_frame_energy(spectrum);
}

void cross_spectra_listen(CrossSpectra* spectra, const Layout* layout,
                          const float* const reference[], const float* const primary[])
{
    const Stft* stft = spectra->stft;
    const float step = (float)(stft->hop_s / USUAL_S);
    const uint32_t rows = spectra->rows;
    const uint32_t newest = spectra->newest = (spectra->newest + rows - 1) % rows;
    StftFrame* x = &spectra->reference[newest];
    stft_take(stft, reference, layout->references, 0, x);
    spectra->weight[newest] = whiten(x, &spectra->usual_reference, step, -1);

    StftFrame d;
    stft_take(stft, primary, layout->primaries, spectra->early * stft->hop, &d);
    const float weight = whiten(&d, &spectra->usual_primary, step, 1) / STFT_BINS;

    const float keep = spectra->keep;
    for (uint32_t row = 0, at = newest; row < rows; ++row, at = at + 1 < rows ? at + 1 : 0) {
        stft->spectrum.kernels->average_products(d.groups, spectra->reference[at].groups, keep,
                                                 spectra->cross[row].groups, STFT_GROUPS);
        spectra->variance[row] =
            keep * keep * spectra->variance[row] + 2 * weight * spectra->weight[at];
    }
}

uint32_t cross_spectra_row(const CrossSpectra* spectra, double lag)
{
    const double row = round(lag / spectra->stft->hop) + spectra->early;
    return (uint32_t)clamp(row, 0, spectra->rows - 1);
}

static double lag_of(const CrossSpectra* spectra, uint32_t row)
{
    return ((double)row - spectra->early) * spectra->stft->hop;
}

/* Returns the correlation from -OWN to OWN points around the row's lag, with point 0 first. */
static const float* correlation_of(const CrossSpectra* spectra, const StftFrame* cross)
{
    const Stft* stft = spectra->stft;
    spectrum_inverse_low(&stft->spectrum, POINTS, STFT_GROUPS, cross->groups, 1);
    return stft->spectrum.samples;
}

static float point(const float* correlation, int32_t index)
{
    return correlation[(uint32_t)index % POINTS];
}

/* Two Hann windows overlap less as they slide apart: by 0.66 halfway to the next row. */
static float overlap(double index)
{
    const double part = index / OWN;
    return (float)(1 - 1.36 * part * part);
}

Peak cross_spectra_peak(const CrossSpectra* spectra, const StftFrame* cross, uint32_t row)
{
    const float* correlation = correlation_of(spectra, cross);
    int32_t best = 0;
    float height = 0;
    for (int32_t index = -OWN / 2; index <= OWN / 2; ++index) {
        if (fabsf(point(correlation, index)) > height) {
            height = fabsf(point(correlation, index));
            best = index;
        }
    }
    const double before = (double)point(correlation, best - 1);
    const double top = (double)point(correlation, best);
    const double after = (double)point(correlation, best + 1);
    const double bend = before - 2 * top + after;
    const double vertex = best + (bend * top < 0 ? clamp((before - after) / (2 * bend), -1, 1) : 0);
    const double width = sqrt(fabs(top) / (fabs(bend) + 1e-20)) * spectra->stft->hop / OWN;
    return (Peak){lag_of(spectra, row) + vertex * spectra->stft->hop / OWN,
                  (float)top / overlap(best), width};
}

float cross_spectra_at(const CrossSpectra* spectra, const StftFrame* cross, double lag)
{
    const double offset = lag - lag_of(spectra, cross_spectra_row(spectra, lag));
    const double index = clamp(offset * OWN / spectra->stft->hop, -OWN / 2.0, OWN / 2.0);
    return point(correlation_of(spectra, cross), (int32_t)lround(index)) / overlap(index);
}
