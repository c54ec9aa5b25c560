/* A device that moves, gates or resamples may leave nothing of the reference's waveform in its
 * echo, but each band still swells and fades with it. Let u and v be the modulation of the primary
 * and of the reference: each band's log power, less its recent mean. There is a hypothesis for each
 * lag, and one for no echo:
 *
 *   lag l:  u(t) = a v(t - l) + noise          none:  u(t) = noise
 *
 * Every hop adds the log-likelihood ratio (a u'v - a^2 v'v / 2) / var u to each lag's score. No
 * score may fall more than a bound behind the best, as in a hidden Markov model whose state can
 * switch, so a delay that jumps or a loudspeaker that is switched on is found.
 *
 * The first word must be suppressed before there is any evidence. So the odds that an echo needs
 * begin at even, and rise to a proof while the far end talks. */
#include "dsp/output/suppress/envelope_delay.h"

#include "dsp/base/numbers.h"
#include "dsp/output/suppress/speech.h"

#include <string.h>

static const float NOISE_MARGIN = 2.5F;   /* in power: beyond the scatter of steady noise */
static const float MAX_MODULATION = 2.5F; /* in log power, so that no one onset decides */
static const float BROADBAND = 0.45F;   /* how much is ignored of what all bands do together, since
                                          two talkers often begin together by chance */
static const float SLOPE = 0.35F;       /* a, as reverberation and a near talker leave it */
static const float MIN_VARIANCE = 0.3F; /* of u: even a quiet room flickers */
static const float INDEPENDENT = 0.05F; /* the share of bands and hops that tell something new */

static const float USUAL_LAG_S = 0.2F; /* the scale of the lag's prior */
static const float GRACE_S = 0.55F;    /* of far-end sound, over which the proof falls due */
static const float PROOF = 10;         /* log odds that chance does not reach */
static const float MAX_SCORE_GAP = 30; /* outlasts a sentence that drowns the echo */

static const uint32_t LEAD_HOPS =
    2; /* the best lag is the echo's centre, and its onset is sooner */

void envelope_delay_restart(EnvelopeDelay* self)
{
    memset(self, 0, sizeof *self);
    for (uint32_t lag = 0; lag < ENVELOPE_LAGS; ++lag) {
        const float distance = (float)lag * HOP_S / USUAL_LAG_S;
        self->score[lag] = greater(-distance * distance, -MAX_SCORE_GAP);
    }
}

/* What lies under the noise does not count. A `fresh` signal has no trend yet to depart from. */
static void find_modulation(const float power[BANDS], const float noise[BANDS], float trend[BANDS],
                            float modulation[BANDS], bool fresh)
{
    for (uint32_t b = FIRST_VOICE_BAND; b < END_OF_VOICE_BANDS; ++b) {
        const float level = logf(power[b] + NO_POWER);
        const float floor = logf(noise[b] + NO_POWER);
        const float before = clampf(trend[b], level - MAX_MODULATION, level + MAX_MODULATION);
        modulation[b] = greater(level, floor) - greater(before, floor);
        trend[b] = followed(before, level, fresh ? 0 : PHONEME_S);
    }
    const float common = BROADBAND * sum_of_voice(modulation) / voice_bands_in(power);
    for (uint32_t b = FIRST_VOICE_BAND; b < END_OF_VOICE_BANDS; ++b) {
        modulation[b] -= power[b] > NO_POWER ? common : 0;
    }
}

static const ReferenceHop* at_lag(const EnvelopeDelay* self, uint32_t lag)
{
    const uint32_t index = self->newest + lag;
    return &self->past[index < ENVELOPE_LAGS ? index : index - ENVELOPE_LAGS];
}

/* A sound that the room's noise would hide says nothing about its echo, so that noise counts as the
 * reference's own. A hop of mere noise has no modulation, or a long wait for the first word would
 * wear down the assumption of an echo. */
static void remember(EnvelopeDelay* self, BandEnvelope reference, const float room_noise[BANDS])
{
    self->newest = (self->newest + ENVELOPE_LAGS - 1) % ENVELOPE_LAGS;
    ReferenceHop* hop = &self->past[self->newest];
    float noise[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        hop->power[b] = greater(reference.power[b] - NOISE_MARGIN * reference.noise->power[b], 0);
        noise[b] = reference.noise->ceiling[b] + room_noise[b];
    }
    find_modulation(reference.power, noise, self->reference_trend, hop->modulation,
                    !reference.noise->settled);
    if (!reference.noise->settled ||
        sum_of_voice(reference.power) <= NOISE_MARGIN * sum_of_voice(noise)) {
        memset(hop->modulation, 0, sizeof hop->modulation);
    }
    hop->energy = product_of_bands(hop->modulation, hop->modulation);
}

static void weigh_lags(EnvelopeDelay* self, const float modulation[BANDS])
{
    const float energy = product_of_bands(modulation, modulation);
    self->variance =
        followed(self->variance, energy / (END_OF_VOICE_BANDS - FIRST_VOICE_BAND), PHONEME_S);
    const float weight = INDEPENDENT * SLOPE / (self->variance + MIN_VARIANCE);
    for (uint32_t lag = 0; lag < ENVELOPE_LAGS; ++lag) {
        const ReferenceHop* hop = at_lag(self, lag);
        self->score[lag] +=
            weight * (product_of_bands(modulation, hop->modulation) - SLOPE / 2 * hop->energy);
    }
}

static void bound_scores(EnvelopeDelay* self)
{
    float best = self->score[self->lag];
    for (uint32_t lag = 0; lag < ENVELOPE_LAGS; ++lag) {
        if (self->score[lag] > best) {
            best = self->score[lag];
            self->lag = lag;
        }
    }
    best = greater(best, self->none);
    for (uint32_t lag = 0; lag < ENVELOPE_LAGS; ++lag) {
        self->score[lag] = greater(self->score[lag] - best, -MAX_SCORE_GAP);
    }
    self->none = greater(self->none - best, -MAX_SCORE_GAP);
}

/* Returns the log odds of any lag against none. */
static float delay_reference(EnvelopeDelay* self)
{
    const float best = self->score[self->lag];
    float sum[BANDS] = {0};
    float total = 0;
    for (uint32_t lag = 0; lag < ENVELOPE_LAGS; ++lag) {
        if (self->score[lag] > best - PROOF) {
            const float weight = expf(self->score[lag] - best);
            const float* power = at_lag(self, lag - min_u32(lag, LEAD_HOPS))->power;
            for (uint32_t b = 0; b < BANDS; ++b) {
                sum[b] += weight * power[b];
            }
            total += weight;
        }
    }
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->delayed[b] = sum[b] / total;
    }
    return best + logf(total) - self->none;
}

void envelope_delay_update(EnvelopeDelay* self, BandEnvelope primary, BandEnvelope reference)
{
    float modulation[BANDS] = {0};
    remember(self, reference, primary.noise->power);
    find_modulation(primary.power, primary.noise->power, self->primary_trend, modulation,
                    !primary.noise->settled);
    /* A microphone that is muted, or has just been opened, is no evidence either way. */
    if (primary.noise->settled) {
        weigh_lags(self, modulation);
        bound_scores(self);
    }
    if (at_lag(self, self->lag)->energy > 0) {
        self->played_s = lesser(self->played_s + HOP_S, GRACE_S);
    }
    const float odds = delay_reference(self);
    /* Once given up, an echo must prove itself anew by more than it needs to stay. */
    const float anew = self->played_s == GRACE_S ? (1 - self->presence) / 2 : 0;
    self->presence = clampf(1 + odds - PROOF * (self->played_s / GRACE_S + anew), 0, 1);
    self->proof = self->presence * clampf(odds / PROOF - 1, 0, 1);
}
