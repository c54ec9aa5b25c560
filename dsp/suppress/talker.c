/* A talker shows in two ways: the error as a whole exceeds what echo and noise could come to, or
 * some of its bands stand far out. Both add to the log of the odds. */
#include "dsp/suppress/talker.h"

#include <math.h>

static const float LEAK_S = 0.12F;      /* a syllable */
static const float PLAYING = 0.02F;     /* of the estimate's peak: under it, the leak is held */
static const float MIN_LEAK = 1e-7F;    /* keeps the logarithm finite */
static const float BURST = 0.16F;       /* of the estimate, at a leak of 1 */
static const float BURST_POWER = 0.27F; /* by which it falls with the leak */
static const float MAX_BURST = 0.07F;   /* a talker louder than this is always heard */

static const float FAR_OUT = 47; /* a band over its residue and noise, in power */
static const float ODDS_PER_BAND = 0.4F;
static const float ODDS_PER_EXCESS = 4.4F;
static const float ODDS_AGAINST = 9.4F; /* when the error is as expected */

static const float ONSET_S = 0.016F; /* longer than a click of the loudspeaker */
static const float LINGER_S = 0.9F;  /* bridges the weak sounds of a sentence */

Talker talker_at_start(void)
{
    return (Talker){.belief = 1};
}

/* The share of the estimate that may come through unannounced, as when a loudspeaker rattles. It
 * is small on a device that cancels well, and there a quiet talker is heard. */
static float burst_share(Talker* self, const Clues* clues)
{
    const float estimate = sum_of_all(clues->estimate) + NO_POWER;
    const float quiet = PLAYING * clues->estimate_peak + sum_of_all(clues->noise) + NO_POWER;
    const float leak = logf(sum_of_all(clues->residue) / estimate + MIN_LEAK);
    self->leak = followed(self->leak, leak, LEAK_S * (1 + quiet / estimate));
    return lesser(BURST * expf(BURST_POWER * self->leak), MAX_BURST);
}

static float bands_far_out(const Clues* clues)
{
    float far_out[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float expected = clues->residue[b] + clues->noise[b] + NO_POWER;
        far_out[b] = clues->error[b] / (clues->error[b] + FAR_OUT * expected);
    }
    return sum_of_voice(far_out);
}

void talker_listen(Talker* self, const Clues* clues)
{
    const float possible = sum_of_voice(clues->residue) + sum_of_voice(clues->noise) +
                           burst_share(self, clues) * sum_of_voice(clues->estimate);
    const float excess = logf((sum_of_voice(clues->error) + NO_POWER) / (possible + NO_POWER));
    const float odds =
        ODDS_PER_EXCESS * excess + ODDS_PER_BAND * bands_far_out(clues) - ODDS_AGAINST;
    const float now = (1 + tanhf(odds / 2)) / 2;
    self->belief = followed(self->belief, now, now > self->belief ? ONSET_S : LINGER_S);
}
