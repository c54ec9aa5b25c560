#include "plugin/display/sketch.h"

#include "dsp/jobs/bleed.h"

#include <string.h>

/* A tail is worth a longer filter if it holds this much of the echo. */
static const double AUDIBLE_TAIL_DB = -35;
static const double HYSTERESIS_DB = 6;

/* A path that falls by less from one quarter to the next may have sunk into its own noise. */
static const double DECAYING = 0.5;

/* Unless its last quarter still holds this much. */
static const double CUT_SHORT_DB = -15;

_Static_assert(MAX_MICROPHONES* MAX_MICROPHONES <= SKETCH_POINTS && +VIEW_BANDS <= SKETCH_POINTS,
               "every sketch fits");

/* A path that has diverged counts as empty. */
static double energy(const float* taps, uint32_t first, uint32_t end)
{
    enum {
        SUMS = 16 /* side by side, so that they are vectorised */
    };
    float sums[SUMS] = {0};
    const float* tap = taps + first;
    for (; taps + end - tap >= SUMS; tap += SUMS) {
        for (int i = 0; i < SUMS; ++i) {
            sums[i] += tap[i] * tap[i];
        }
    }
    float sum = 0;
    for (int i = 0; i < SUMS; ++i) {
        sum += sums[i] + (i < taps + end - tap ? tap[i] * tap[i] : 0);
    }
    return isfinite(sum) ? (double)sum : 0;
}

/* Of one of `parts` equal stretches, in all channels. */
static double stretch_energy(const Layout* layout, const Path* path, uint32_t part, uint32_t parts)
{
    const uint32_t first = part * path->length / parts;
    const uint32_t end = max_u32(first + 1, (part + 1) * path->length / parts);
    double sum = 0;
    for (uint32_t i = 0; i < layout->primaries * layout->references; ++i) {
        sum += energy(path->taps[i / layout->references][i % layout->references], first, end);
    }
    return sum;
}

/* The decay of the last two quarters, carried on past the end, is a geometric series. */
static bool is_outlasted(const double energies[SKETCH_POINTS], bool was)
{
    double quarters[4] = {0};
    double total = 0;
    for (int i = 0; i < SKETCH_POINTS; ++i) {
        quarters[4 * i / SKETCH_POINTS] += energies[i];
        total += energies[i];
    }
    total *= from_decibels(was ? -HYSTERESIS_DB : 0);
    const double decay = quarters[3] / (quarters[2] + 1e-30);
    return decay < DECAYING
               ? quarters[3] * decay / (1 - decay) > total * from_decibels(AUDIBLE_TAIL_DB)
               : quarters[3] > total * from_decibels(CUT_SHORT_DB);
}

Sketch sketch_path(const Layout* layout, const Path* path, bool was_outlasted)
{
    double energies[SKETCH_POINTS] = {0};
    double top = 0;
    for (uint32_t i = 0; path->length > 0 && i < SKETCH_POINTS; ++i) {
        energies[i] = stretch_energy(layout, path, i, SKETCH_POINTS);
        top = fmax(top, energies[i]);
    }
    if (top == 0) {
        return (Sketch){0};
    }
    Sketch sketch = {SKETCH_POINTS, .span_ms = (float)(1000 * (path->length / layout->rate)),
                     .outlasted = is_outlasted(energies, was_outlasted)};
    for (int i = 0; i < SKETCH_POINTS; ++i) {
        sketch.db[i] = view_db(energies[i] / top);
    }
    return sketch;
}

Sketch sketch_leaks(const Layout* layout, const Path* path)
{
    const uint32_t count = layout->primaries;
    Sketch sketch = {.count = path->length > 0 ? count : 0};
    for (uint32_t into = 0; into < sketch.count; ++into) {
        sketch.db[into * count + into] = VIEW_SILENT_DB;
        for (uint32_t r = 0; r < layout->references; ++r) {
            sketch.db[bleed_source(into, r) * count + into] =
                view_db(energy(path->taps[into][r], 0, path->length));
        }
    }
    return sketch;
}

static double power_of(Complex bin)
{
    const double power = (double)(bin.re * bin.re + bin.im * bin.im);
    return isfinite(power) ? power : 0;
}

/* Folding a path samples its frequency response exactly, however long it is. */
Sketch sketch_loop(const Path* path, double gain_db, float* samples, Complex* bins,
                   float mean[VIEW_BANDS])
{
    memset(samples, 0, FFT_MAX_SIZE * sizeof *samples);
    for (uint32_t k = 0; k < path->length; ++k) {
        samples[k % FFT_MAX_SIZE] += path->taps[0][0][k];
    }
    fft_forward(FFT_MAX_SIZE, samples, bins);
    Sketch sketch = {.count = path->length > 0 ? VIEW_BANDS : 0};
    for (int b = 0; b < VIEW_BANDS; ++b) {
        const long first = lround(view_band_hz(b) / path->rate * FFT_MAX_SIZE);
        const long last = lround(view_band_hz(b + 1) / path->rate * FFT_MAX_SIZE);
        double sum = 0;
        double peak = 0;
        for (long k = first; k <= last && k <= FFT_MAX_SIZE / 2; ++k) {
            sum += power_of(bins[k]);
            peak = fmax(peak, power_of(bins[k]));
        }
        mean[b] = (float)(sum / (double)(last - first + 1));
        sketch.db[b] = view_db(peak * from_decibels(gain_db));
    }
    return sketch;
}

Sketch sketch_hum(const float* removed, uint32_t bins, double bin_hz, double supply_hz)
{
    double powers[SKETCH_HARMONICS + 1] = {0};
    for (uint32_t k = 0; supply_hz > 0 && k < bins; ++k) {
        const long harmonic = lround(k * bin_hz / supply_hz);
        if (harmonic <= SKETCH_HARMONICS) {
            powers[harmonic] += (double)removed[k];
        }
    }
    Sketch sketch = {.count = supply_hz > 0 ? SKETCH_HARMONICS : 0};
    for (int h = 0; h < SKETCH_HARMONICS; ++h) {
        sketch.db[h] = view_db(powers[h + 1]);
    }
    return sketch;
}
