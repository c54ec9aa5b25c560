/* The last defence: whatever the estimate, no sample of the output, or of what is removed, is more
 * than 6 dB above the primary's peak of the last 50 ms. */
#pragma once

#include "dsp/base/bounds.h"

#include <stdbool.h>

/* Starts zeroed. */
typedef struct {
    float peaks[2]; /* of the primary, in this period and the last */
    uint32_t ticks; /* into this period */
} Ceiling;

void ceiling_begin_tick(Ceiling* self, double rate);

/* Follows the primary, and if `limiting` shrinks those samples of `taken` that break the bound. */
void ceiling_apply(Ceiling* self, const float* primary, uint32_t frames, bool limiting,
                   float* taken);
