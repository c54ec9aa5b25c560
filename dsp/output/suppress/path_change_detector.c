/* A talker has nothing in common with the estimate. The error of a changed path has, with the same
 * sign in every band. So has that of a device that compresses, but always: only news counts. */
#include "dsp/output/suppress/path_change_detector.h"

#include <math.h>

static const float TRIFLE = 0.06F; /* of the estimate: an error under it is no change to speak of */
static const float CORRELATION_S = 0.04F; /* the least over which chance averages out */
static const float USUAL_S = 2;           /* longer than the canceller takes to recover */
static const float USUAL_MARGIN = 3.2F;   /* beyond the scatter of the correlation */
static const float CHANCE = 0.06F;        /* a further margin, for a device that has shown none */
static const float CERTAIN = 0.125F;      /* so far beyond both, no doubt is left */

void path_change_detect(PathChangeDetector* self, const BandPowers* powers)
{
    float cosines[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float estimate = powers->estimate[b];
        const float lengths = sqrtf(powers->error[b] + TRIFLE * estimate) * sqrtf(estimate);
        cosines[b] = powers->cross[b] / (lengths + NO_POWER);
    }
    const float mean = sum_of_voice(cosines) / voice_bands_in(powers->error);
    self->correlation = followed(self->correlation, mean, CORRELATION_S);
    const float size = fabsf(self->correlation);
    self->usual = followed(self->usual, size, USUAL_S);
    self->belief = lesser(greater((size - USUAL_MARGIN * self->usual - CHANCE) / CERTAIN, 0), 1);
}
