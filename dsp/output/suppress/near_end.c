/* A talker shows in three ways, each of which adds to the log of the odds: the error as a whole
 * exceeds what echo and noise come to, some of its bands stand far out, or it is a greater share of
 * the estimate than this device is used to. The last has a long memory, and so catches a talker who
 * begins gently enough to be learned as residual. */
#include "dsp/output/suppress/near_end.h"

#include <math.h>

static const float FAR_OUT = 250;           /* in power: further than a residual strays */
static const float ODDS_PER_BAND = 3.3F;    /* two such bands make a talker likely */
static const float ODDS_PER_EXCESS = 2;     /* per unit of its logarithm */
static const float ODDS_PER_NOVELTY = 1.7F; /* likewise, for the excess over the habit */
static const float ODDS_AGAINST = 6.8F;     /* when the error is as expected */

static const float HABIT_S = 5;          /* several sentences */
static const float HABIT_MARGIN = 5;     /* by which the leak varies from sound to sound */
static const float NEW_HABIT_S = 0.035F; /* after a change of the path */
static const float MIN_NOVELTY = 0.3F;   /* a familiar leak says only so much against talk */

static const float ONSET_S = 0.004F;   /* spares a word's first sound, and ignores a click */
static const float LINGER_S = 0.42F;   /* bridges the weak sounds of a sentence */
static const float DISMISS_S = 0.035F; /* once it turns out to be a changed path */

static float log_odds(const NearEndDetector* self, const Clues* clues)
{
    float far_out[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        far_out[b] = clues->error[b] / (clues->error[b] + FAR_OUT * clues->expected[b]);
    }
    const float error = sum_of_voice(clues->error) + NO_POWER;
    const float habit = self->leak / (self->estimate + NO_POWER) * clues->estimate + clues->noise;
    const float novelty = greater(error / (HABIT_MARGIN * habit + NO_POWER), MIN_NOVELTY);
    return ODDS_PER_BAND * sum_of_voice(far_out) +
           ODDS_PER_EXCESS * logf(error / sum_of_voice(clues->expected)) +
           ODDS_PER_NOVELTY * logf(novelty) * (1 - clues->path_change) - ODDS_AGAINST;
}

static void form_habit(NearEndDetector* self, const Clues* clues)
{
    const float alone = (1 - self->belief) * (1 - self->belief);
    const float step = (alone / HABIT_S + clues->path_change / NEW_HABIT_S) / HOPS_PER_S;
    const float leak =
        lesser(greater(sum_of_voice(clues->error) - clues->noise, 0), clues->estimate);
    self->leak += step * (leak - self->leak);
    self->estimate += step * (clues->estimate - self->estimate);
}

void near_end_detect(NearEndDetector* self, const Clues* clues)
{
    const float now = (1 + tanhf(log_odds(self, clues) / 2)) / 2;
    const float fading_s = 1 / (1 / LINGER_S + clues->path_change / DISMISS_S);
    self->belief = followed(self->belief, now, now > self->belief ? ONSET_S : fading_s);
    form_habit(self, clues);
}
