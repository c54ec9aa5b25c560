/* Minimum statistics (Martin, 2001): whatever a band has not fallen under for a few seconds is
 * noise. A call may begin in the middle of a word, so the minimum is only a ceiling, which the
 * estimate approaches while the band rests there and nothing else accounts for it. */
#include "dsp/output/suppress/noise_estimate.h"

#include "dsp/output/suppress/speech.h"

#include <float.h>
#include <math.h>

static const float SCATTER = 1.3F; /* of a narrow band's mean, above its minimum */

NoiseEstimate noise_estimate_at_start(const CriticalBands* bands)
{
    NoiseEstimate self = {0};
    for (uint32_t b = 0; b < BANDS; ++b) {
        self.lowest[0][b] = self.lowest[1][b] = FLT_MAX;
        self.bias[b] = 1 + SCATTER * sqrtf(bands->width[1] / greater(bands->width[b], 1));
    }
    return self;
}

/* A muted microphone says nothing about the room, so the mean begins anew after it. */
static void follow_mean(NoiseEstimate* self, const float power[BANDS])
{
    self->heard = sum_of_all(power) > NO_POWER ? self->heard + !self->settled : 0;
    const float heard_s = (float)self->heard * HOP_S;
    self->settled = heard_s >= PHONEME_S;
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->mean[b] = followed(self->mean[b], power[b], self->settled ? PHONEME_S : heard_s / 2);
    }
}

static void count_hop(NoiseEstimate* self)
{
    self->age = (self->age + 1) % (uint32_t)(SENTENCE_S * HOPS_PER_S);
    for (uint32_t b = 0; self->age == 0 && b < BANDS; ++b) {
        self->lowest[1][b] = self->lowest[0][b];
        self->lowest[0][b] = FLT_MAX;
    }
}

void noise_estimate_follow(NoiseEstimate* restrict self, const float power[BANDS],
                           const float other[BANDS])
{
    follow_mean(self, power);
    if (!self->settled) {
        return;
    }
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->lowest[0][b] = lesser(self->lowest[0][b], self->bias[b] * self->mean[b]);
        const float ceiling = lesser(self->lowest[0][b], self->lowest[1][b]);
        self->recent[b] = followed(self->recent[b], self->mean[b], PHONEME_S);
        const bool steady = self->recent[b] < ceiling && other[b] < ceiling;
        const float risen = steady ? followed(self->power[b], ceiling, WORD_S) : self->power[b];
        self->power[b] = lesser(ceiling, risen);
        self->ceiling[b] = ceiling;
    }
    count_hop(self);
}
