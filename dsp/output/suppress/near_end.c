/* A talker shows in two ways, each of which adds to the log of the odds: some bands of the error
 * stand far out over echo and noise, and the error as a whole exceeds them.
 *
 * The predicted residual follows the error within a word, and so would absorb a talker who begins
 * gently. Half of the second sign is therefore measured against the share of the estimate that this
 * device has left over many sentences. */
#include "dsp/output/suppress/near_end.h"

#include "dsp/base/numbers.h"
#include "dsp/output/suppress/speech.h"

#include <stdbool.h>

static const float FAR_OUT = 250;        /* in power: further than a residual strays */
static const float ODDS_PER_SIGN = 3.2F; /* a band far out, or a unit of the excess's logarithm */
static const float ODDS_AGAINST = 7;     /* when the error is as expected */
static const float ODDS_IN_TURN = 1.5F;  /* one who has just spoken is likely to go on */
static const float ODDS_CERTAIN = 16;    /* beyond any burst of distortion */
static const float LAPSE = 0.12F; /* the share of the time for which a sound must be at its peak */

float near_end_turn(const NearEndDetector* self)
{
    return self->turn_s / SENTENCE_S;
}

static float log_odds(const NearEndDetector* self, const NearEndClues* clues)
{
    float far_out[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        far_out[b] = clues->error[b] / (clues->error[b] + FAR_OUT * clues->expected[b]);
    }
    const float error = sum_of_voice(clues->error) + NO_POWER;
    const float leak = self->leak / (self->estimate + NO_POWER) * clues->estimate;
    const float excess = between(logf(error / sum_of_voice(clues->expected)),
                                 logf(error / (leak + clues->noise + NO_POWER)),
                                 clues->linearity * (1 - clues->path_change) / 2);
    return ODDS_PER_SIGN * (sum_of_voice(far_out) + excess) - ODDS_AGAINST +
           ODDS_IN_TURN * near_end_turn(self);
}

/* A knock on the device dies away from its first moment, while a voice holds its level. The
 * better the echo is known, the sooner a sound can be told from it. */
static bool is_sustained(NearEndDetector* self, float power, float now, float linearity)
{
    self->peak = greater(power, followed(self->peak, 0, SYLLABLE_S));
    const float vote = now * power / (self->peak + NO_POWER) - LAPSE;
    self->sustained_s = clampf(self->sustained_s + vote * HOP_S, 0, SYLLABLE_S);
    return self->sustained_s >= between(SYLLABLE_S, PLOSIVE_S, linearity);
}

/* A talker can only add to the leak, so a fall is believed sooner than a rise. */
static void follow_leak(NearEndDetector* self, const NearEndClues* clues)
{
    const float leak = clampf(sum_of_voice(clues->error) - clues->noise, 0, clues->estimate);
    const bool lower = leak * self->estimate < self->leak * clues->estimate;
    const float alone = (1 - self->belief) * (1 - self->belief);
    const float speed = lower ? 1 / SENTENCE_S : alone / EXCHANGE_S;
    const float step = HOP_S * (speed + clues->path_change / PHONEME_S);
    self->leak = between(self->leak, leak, step);
    self->estimate = between(self->estimate, clues->estimate, step);
}

void near_end_detect(NearEndDetector* self, const NearEndClues* clues)
{
    const float odds = log_odds(self, clues);
    const float now = (1 + tanhf(odds / 2)) / 2;
    const float fading_s = 1 / (1 / WORD_S + clues->path_change / HOP_S);
    self->belief = followed(self->belief, now, now > self->belief ? HOP_S : fading_s);
    follow_leak(self, clues);
    const bool sustained = is_sustained(self, sum_of_voice(clues->error), now, clues->linearity);
    const bool speech = sustained || odds * clues->linearity > ODDS_CERTAIN;
    self->turn_s = speech ? SENTENCE_S : greater(self->turn_s - (1 - now) * HOP_S, 0);
}
