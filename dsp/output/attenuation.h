/* Estimates how far the unwanted sound is down, also while the wanted sound covers what is left.
 *
 * In a gap of the wanted sound the output is the residual alone, and its ratio to what was removed
 * is near the lowest that the band shows. As in minimum statistics (Martin, "Noise power spectral
 * density estimation based on optimal smoothing and minimum statistics", 2001), the gaps stand for
 * the rest:
 *
 *   eta(b) = sum of left / sum of removed, over the band's cells with a low ratio
 *   residual = sum over b of eta(b) removed(b)        attenuation = 1 + removed / residual
 *
 * Cells are wide and long, and what was removed is given a tail. Otherwise the reverberation that
 * outlasts a filter would have a high ratio, and pass for wanted sound.
 *
 * It sees only the signals, so it takes no learner's word. It reads low under a sound that leaves
 * no gaps, and does not count harm to the wanted sound. docs/using/window.md gives its error. */
#pragma once

#include <stdint.h>

enum {
    ATTENUATION_BANDS = 4,
    ATTENUATION_CLASSES = 56,
    ATTENUATION_FRAMES = 24 /* the most in a cell */
};

typedef struct {
    double removed, left;
} Powers;

typedef struct {
    double tail;                         /* a fading mean of what was removed */
    Powers frames[ATTENUATION_FRAMES];   /* the newest first */
    Powers classes[ATTENUATION_CLASSES]; /* fading sums of cells, by ratio */
} AttenuationBand;

/* Starts zeroed. */
typedef struct {
    AttenuationBand bands[ATTENUATION_BANDS];
    double removed; /* the sum of all classes */
} Attenuation;

/* Takes one frame's power spectra, of `bins` bins that are `bin_hz` apart. */
void attenuation_add(Attenuation* self, const float* output, const float* removed, uint32_t bins,
                     double bin_hz, double hop_s);

/* What was removed lately, and the estimate of what was left. Those of several channels add. */
Powers attenuation_powers(const Attenuation* self);

/* NaN if nothing was removed. */
double attenuation_db(Powers powers);
