/* Estimates how far the unwanted sound is down, also while the wanted sound covers what is left.
 *
 * Voices and music are sparse in time and frequency (Yilmaz and Rickard, "Blind separation of
 * speech mixtures via time-frequency masking", 2004). In a cell where the wanted sound is absent,
 * the output is the residual alone, and its ratio to what was removed is near the lowest that the
 * band shows. As in minimum statistics (Martin, 2001), those cells stand for the rest:
 *
 *   eta(b) = sum of left / sum of removed, over the band's cells with a low ratio
 *   residual = sum over b of eta(b) removed(b)        attenuation = 1 + removed / residual
 *
 * It sees only the signals, so it takes no learner's word. It reads low under a sound that leaves
 * no gaps, and does not count harm to the wanted sound. docs/window.md gives its error. */
#pragma once

#include <stdint.h>

enum {
    ATTENUATION_BANDS = 14,
    ATTENUATION_CLASSES = 56
};

typedef struct {
    double removed, left;
} Powers;

/* Starts zeroed. */
typedef struct {
    Powers classes[ATTENUATION_BANDS][ATTENUATION_CLASSES]; /* fading sums of cells, by ratio */
    double removed;                                         /* the sum of them all */
} Attenuation;

/* Takes one frame's power spectra, of `bins` bins that are `bin_hz` apart. */
void attenuation_add(Attenuation* self, const float* output, const float* removed, uint32_t bins,
                     double bin_hz, double hop_s);

/* What was removed lately, and the estimate of what was left of it. Those of several channels add.
 */
Powers attenuation_powers(const Attenuation* self);

/* NaN if nothing was removed. */
double attenuation_db(Powers powers);
