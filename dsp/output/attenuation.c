#include "dsp/output/attenuation.h"

#include "dsp/base/numbers.h"

#include <string.h>

static const double BAND_ENDS_HZ[ATTENUATION_BANDS] = {550, 2600, 10000, 20000};
static const double LOWEST_CLASS_DB = -90;
static const double CLASS_DB = 2;

static const double CELL_S = 0.25;  /* as long as a gap between phrases */
static const double TAIL_S = 0.2;   /* longer than the decay of most rooms */
static const double MEMORY_S = 2.5; /* a few such times hold a gap */
static const double GAPS = 0.1;     /* the share of what is removed that is taken to fall in gaps */
static const double SPREAD_DB = 8;  /* of the residual's own ratio, from cell to cell */
static const double PAUSE = 0.1;    /* under this share of the usual level, time passes slowly */
static const double MOST_LEFT =
    10; /* times what is removed: more is a band with no unwanted sound */
static const double SILENCE = 1e-12; /* -120 dBFS */
static const double TINY = 1e-30;

static Powers plus(Powers a, Powers b)
{
    return (Powers){a.removed + b.removed, a.left + b.left};
}

static Powers sum_of(const Powers powers[], int count)
{
    Powers sum = {0};
    for (int i = 0; i < count; ++i) {
        sum = plus(sum, powers[i]);
    }
    return sum;
}

static Powers times(Powers powers, double factor)
{
    return powers.removed + powers.left < TINY
               ? (Powers){0}
               : (Powers){factor * powers.removed, factor * powers.left};
}

/* The mean of the cell that ends with this frame. */
static Powers next_cell(AttenuationBand* band, Powers frame, double hop_s)
{
    const int count = (int)clamp(round(CELL_S / hop_s), 1, ATTENUATION_FRAMES);
    band->tail += hop_s / TAIL_S * (frame.removed + TINY - band->tail);
    memmove(band->frames + 1, band->frames, sizeof band->frames - sizeof *band->frames);
    band->frames[0] = (Powers){(frame.removed + band->tail) / 2, frame.left};
    return times(sum_of(band->frames, count), 1.0 / count);
}

static void classify(AttenuationBand* band, Powers cell, double keep)
{
    for (int c = 0; c < ATTENUATION_CLASSES; ++c) {
        band->classes[c] = times(band->classes[c], keep);
    }
    const double ratio_db = 10 * log10((cell.left + TINY) / (cell.removed + TINY));
    const int c = (int)clamp((ratio_db - LOWEST_CLASS_DB) / CLASS_DB, 0, ATTENUATION_CLASSES - 1);
    band->classes[c] = plus(band->classes[c], cell);
}

void attenuation_add(Attenuation* self, const float* output, const float* removed, uint32_t bins,
                     double bin_hz, double hop_s)
{
    Powers cells[ATTENUATION_BANDS];
    for (uint32_t b = 0, k = 0; b < ATTENUATION_BANDS; ++b) {
        Powers frame = {0};
        for (const uint32_t end = min_u32((uint32_t)(BAND_ENDS_HZ[b] / bin_hz), bins); k < end;
             ++k) {
            frame = plus(frame, (Powers){(double)removed[k], (double)output[k]});
        }
        cells[b] = next_cell(&self->bands[b], frame, hop_s);
    }
    const double now = sum_of(cells, ATTENUATION_BANDS).removed;
    const double usual = self->removed * hop_s / MEMORY_S + SILENCE;
    const double keep = retention(hop_s, MEMORY_S / clamp(now / (PAUSE * usual), PAUSE, 1));
    for (int b = 0; b < ATTENUATION_BANDS; ++b) {
        classify(&self->bands[b], cells[b], keep);
    }
    self->removed = keep * self->removed + now;
}

static double residual_of(const Powers classes[])
{
    const Powers all = sum_of(classes, ATTENUATION_CLASSES);
    int count = 0;
    for (double sum = 0; sum < GAPS * all.removed && count < ATTENUATION_CLASSES; ++count) {
        sum += classes[count].removed;
    }
    const Powers gaps =
        sum_of(classes, (int)fmin(count + SPREAD_DB / CLASS_DB, ATTENUATION_CLASSES));
    return fmin(fmin(gaps.left / (gaps.removed + TINY), MOST_LEFT) * all.removed, all.left);
}

Powers attenuation_powers(const Attenuation* self)
{
    Powers powers = {self->removed, 0};
    for (int b = 0; b < ATTENUATION_BANDS; ++b) {
        powers.left += residual_of(self->bands[b].classes);
    }
    return powers;
}

double attenuation_db(Powers powers)
{
    return powers.removed > SILENCE ? 10 * log10(1 + powers.removed / (powers.left + TINY))
                                    : (double)NAN;
}
