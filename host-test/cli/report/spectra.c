#include "host-test/cli/report/spectra.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/report/levels.h"

#include <string.h>

enum {
    HOP = SPECTRA_SIZE / 2
};

static const double HANN_MEAN_SQUARE = 0.375;

static void add_window(Spectra* spectra, Track track, float* recent)
{
    for (uint32_t n = 0; n < SPECTRA_SIZE; ++n) {
        spectra->windowed[n] = recent[n] * (1 - cosf((float)(M_PI * n / HOP))) / 2;
    }
    fft_forward(SPECTRA_SIZE, spectra->windowed, spectra->bins);
    for (uint32_t k = 0; k < SPECTRA_BINS; ++k) {
        const Complex bin = spectra->bins[k];
        spectra->power[track][k] += (double)(bin.re * bin.re + bin.im * bin.im);
    }
    memcpy(recent, recent + HOP, HOP * sizeof *recent);
}

void spectra_add(Spectra* spectra, const Layout* layout, const Block* block)
{
    for (uint32_t first = 0; first < block->frames;) {
        const uint32_t frames = min_u32(block->frames - first, HOP - spectra->filled);
        const bool full = spectra->filled + frames == HOP;
        for (Track track = 0; track < TRACK_COUNT; ++track) {
            for (uint32_t c = 0; c < track_channels(layout, track); ++c) {
                float* recent = spectra->recent[track][c];
                memcpy(recent + HOP + spectra->filled, block->samples[track][c] + first,
                       frames * sizeof *recent);
                if (full) {
                    add_window(spectra, track, recent);
                }
            }
        }
        spectra->filled = full ? 0 : spectra->filled + frames;
        spectra->windows += full;
        first += frames;
    }
}

double spectra_db(const Spectra* spectra, const Layout* layout, Track track, uint32_t first,
                  uint32_t last)
{
    double sum = 0;
    for (uint32_t k = first; k <= last; ++k) {
        sum += spectra->power[track][k];
    }
    const double terms =
        (double)spectra->windows * track_channels(layout, track) * (last - first + 1);
    return decibels(2 * sum / (terms * HANN_MEAN_SQUARE * SPECTRA_SIZE * layout->rate));
}
