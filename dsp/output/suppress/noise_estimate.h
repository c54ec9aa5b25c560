/* The steady noise in a signal, band by band. */
#pragma once

#include "dsp/output/suppress/critical_bands.h"

#include <stdbool.h>

typedef struct {
    float power[BANDS];   /* N: as much of `ceiling` as is known to be noise */
    float ceiling[BANDS]; /* the most that the noise can be, by the recent minimum */
    float mean[BANDS];    /* of the signal's power */
    float recent[BANDS];  /* the mean of that mean, which a gap between syllables does not empty */
    float lowest[2][BANDS]; /* of that mean, in this period and the last */
    float bias[BANDS];      /* by which noise exceeds such a minimum */
    uint32_t age;           /* hops into this period */
    uint32_t heard;         /* hops since digital silence, until the mean has settled */
    bool settled;
} NoiseEstimate;

NoiseEstimate noise_estimate_at_start(const CriticalBands* bands);

/* `other` is the part of `power` that may be something else. N rises only where that is small. */
void noise_estimate_follow(NoiseEstimate* self, const float power[BANDS], const float other[BANDS]);
