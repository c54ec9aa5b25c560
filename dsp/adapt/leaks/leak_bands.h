/* The subband RLS filters of one leak. They are those of the echo job, with fewer taps in the
 * treble. */
#pragma once

#include "dsp/adapt/leaks/workshop.h"

typedef struct {
    const Workshop* workshop;
    Bands groups[MAX_LEAK_GROUPS];
} LeakBands;

/* `input` is the source's delay line, [groups][size]. */
void leak_bands_init(LeakBands* self, Arena* arena, const Workshop* workshop,
                     const ComplexLanes* input);

/* Begins again at the order in force, from the first `length` of `taps`. */
void leak_bands_start(LeakBands* self, const BandRules* rules, const float* taps, uint32_t length);

/* Ends a cycle, and leaves the path in the workshop. */
void leak_bands_conclude(LeakBands* self, const BandRules* rules);

void leak_bands_scale(LeakBands* self, float scale);
