/* Finds where in its cycle a known hum is, with no first guess: the peak of its circular
 * cross-correlation with some cycles of the input, in which each harmonic counts as far as it is
 * the size that it should be. */
#pragma once

#include "dsp/adapt/mains/cycles.h"

/* Starts zeroed. */
typedef struct {
    Harmonics sum;
    uint32_t cycles;
} Phasing;

void phasing_add(Phasing* self, const Harmonics* heard, const Harmonics* hum);

/* By which the hum must be advanced to fit, in radians of the fundamental. */
double phasing_angle(const Phasing* self, const CycleBank* bank);
