#include "dsp/output/attenuation.h"

#include "dsp/base/numbers.h"

static const double LOWEST_CLASS_DB = -90;
static const double CLASS_DB = 2;

/* Bands are of one width below this, and of one ratio above it. */
static const double KNEE_HZ = 200;
static const double TOP_HZ = 20000;

static const double MEMORY_S = 1.5; /* a few such times hold a gap between words */
static const double GAPS = 0.01;    /* the share of what is removed that is taken to fall in gaps */
static const double SPREAD_DB = 20; /* of the residual's own ratio, from cell to cell */
static const double COVERED_DB = 10; /* a band this far above the whole is taken to have no gaps */
static const double PAUSE = 0.1;     /* under this share of the usual level, time passes slowly */
static const double SILENCE = 1e-12; /* -120 dBFS */

static uint32_t band_end(int band, uint32_t bins, double bin_hz)
{
    const double hertz =
        KNEE_HZ * (pow(1 + TOP_HZ / KNEE_HZ, (band + 1.0) / ATTENUATION_BANDS) - 1);
    return min_u32((uint32_t)lround(hertz / bin_hz), bins);
}

static int class_of(Powers cell)
{
    const double ratio_db = 10 * log10((cell.left + 1e-30) / (cell.removed + 1e-30));
    return (int)clamp((ratio_db - LOWEST_CLASS_DB) / CLASS_DB, 0, ATTENUATION_CLASSES - 1);
}

static void fade(Attenuation* self, double keep)
{
    for (int b = 0; b < ATTENUATION_BANDS; ++b) {
        for (int c = 0; c < ATTENUATION_CLASSES; ++c) {
            Powers* sum = &self->classes[b][c];
            *sum = sum->removed < 1e-30 ? (Powers){0}
                                        : (Powers){keep * sum->removed, keep * sum->left};
        }
    }
    self->removed *= keep;
}

void attenuation_add(Attenuation* self, const float* output, const float* removed, uint32_t bins,
                     double bin_hz, double hop_s)
{
    Powers cells[ATTENUATION_BANDS] = {0};
    double frame = 0;
    for (uint32_t b = 0, k = 0; b < ATTENUATION_BANDS; ++b) {
        for (const uint32_t end = band_end((int)b, bins, bin_hz); k < end; ++k) {
            cells[b].removed += (double)removed[k];
            cells[b].left += (double)output[k];
        }
        frame += cells[b].removed;
    }
    const double usual = self->removed * hop_s / MEMORY_S + SILENCE;
    const double pace = clamp(frame / (PAUSE * usual), PAUSE, 1);
    fade(self, retention(hop_s, MEMORY_S / pace));
    for (int b = 0; b < ATTENUATION_BANDS; ++b) {
        Powers* sum = &self->classes[b][class_of(cells[b])];
        *sum = (Powers){sum->removed + cells[b].removed, sum->left + cells[b].left};
    }
    self->removed += frame;
}

static Powers sum_up_to(const Powers classes[], int last)
{
    Powers sum = {0};
    for (int c = 0; c <= last && c < ATTENUATION_CLASSES; ++c) {
        sum = (Powers){sum.removed + classes[c].removed, sum.left + classes[c].left};
    }
    return sum;
}

/* The class by which the lowest cells of `bands` bands hold GAPS of `removed`. */
static int gap_class(const Powers (*classes)[ATTENUATION_CLASSES], int bands, double removed)
{
    int c = 0;
    for (double sum = 0; c < ATTENUATION_CLASSES - 1; ++c) {
        for (int b = 0; b < bands; ++b) {
            sum += classes[b][c].removed;
        }
        if (sum >= GAPS * removed) {
            break;
        }
    }
    return c;
}

Powers attenuation_powers(const Attenuation* self)
{
    const int highest =
        gap_class(self->classes, ATTENUATION_BANDS, self->removed) + (int)(COVERED_DB / CLASS_DB);
    double left = 0;
    for (int b = 0; b < ATTENUATION_BANDS; ++b) {
        const Powers all = sum_up_to(self->classes[b], ATTENUATION_CLASSES);
        const int own = gap_class(&self->classes[b], 1, all.removed);
        const int last = (own < highest ? own : highest) + (int)(SPREAD_DB / CLASS_DB);
        const Powers gaps = sum_up_to(self->classes[b], last);
        const double eta = gaps.removed > 0 ? gaps.left / gaps.removed
                                            : from_decibels(LOWEST_CLASS_DB + CLASS_DB * last);
        left += fmin(eta * all.removed, all.left);
    }
    return (Powers){self->removed, left};
}

double attenuation_db(Powers powers)
{
    return powers.removed > SILENCE ? 10 * log10(1 + powers.removed / (powers.left + 1e-30))
                                    : (double)NAN;
}
