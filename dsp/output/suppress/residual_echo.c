/* A non-negative regression of the error's power on the estimate's and the reference's:
 *
 *   R = exp(s) sum over j of w[j] c[j]        surprise = |E|^2 / (R + N) - 1
 *
 * The reference only stands in for what the estimate lacks, so its terms are scaled by one minus
 * the estimate's share of the echo.
 *
 * Each weight grows by the surprise times its share of R + N. That is gradient descent on the
 * Itakura-Saito distance in log w, so it is the same at every level. It departs from that in three
 * ways:
 *
 * - A talker can only add power. So a fall is always believed, and a rise hardly during talk.
 * - A surprise below zero is taken as the logarithm, so that a weight far too high falls quickly.
 * - With a linear path, R must keep up with a canceller that converges. Without one the echo's
 *   level is steady, but scatters widely about the prediction, and the device may gate its weak
 *   sounds. Then the weights move slowly, and mostly in the loud hops, as under the
 *   Kullback-Leibler divergence. */
#include "dsp/output/suppress/residual_echo.h"

#include "dsp/base/numbers.h"
#include "dsp/output/suppress/speech.h"

#include <string.h>

static const float FIRST_COUPLING = 2;  /* the reference's weights: an echo louder than its cause */
static const float FIRST_MISFIT = 0.3F; /* the estimate's: a canceller that has only begun */
static const float MIN_WEIGHT = 1e-6F;  /* from where a weight can still come back */

/* The speed of learning, in log w per second at a surprise of 1. */
static const float LINEAR_PER_S = 32;         /* within a word */
static const float ENVELOPE_PER_S = 6;        /* within a sentence */
static const float RISE_IN_TALK_PER_S = 0.8F; /* enough to end a false belief in talk */
static const float FALL = 0.33F;              /* of a rise's speed: too little R is heard as echo */
static const float MAX_SURPRISE = 3.2F;       /* a talker's first hops teach little */

ResidualEcho residual_echo_at_start(void)
{
    ResidualEcho self = {0};
    for (uint32_t j = 0; j < REGRESSORS; ++j) {
        /* The mean over all bands is far above a weak band, and must not hide a talker there. */
        const float share = j == REGRESSOR_DISTORTION ? 1.0F / BANDS : 1;
        for (uint32_t b = 0; b < BANDS; ++b) {
            self.from_estimate.weights[j][b] = share * FIRST_MISFIT;
            self.from_reference.weights[j][b] = share * FIRST_COUPLING;
        }
    }
    return self;
}

/* Adds `gain` times what `source` predicts to `power`. */
static void predict(PowerRegression* restrict self, const float source[restrict BANDS], float gain,
                    float power[restrict BANDS])
{
    const float mean = sum_of_all(source) / BANDS;
    self->gain = gain;
    float(*c)[BANDS] = self->regressors;
    for (uint32_t b = 0; b < BANDS; ++b) {
        c[REGRESSOR_DIRECT][b] = source[b];
        c[REGRESSOR_EARLY][b] = followed(c[REGRESSOR_EARLY][b], source[b], PHONEME_S);
        c[REGRESSOR_LATE][b] = followed(c[REGRESSOR_LATE][b], source[b], SYLLABLE_S);
        c[REGRESSOR_DISTORTION][b] = mean;
        for (uint32_t j = 0; j < REGRESSORS; ++j) {
            power[b] += gain * self->weights[j][b] * c[j][b];
        }
    }
}

void residual_echo_predict(ResidualEcho* self, const float estimate[BANDS],
                           const EnvelopeDelay* reference)
{
    const float swell = expf(self->swell);
    memset(self->power, 0, sizeof self->power);
    predict(&self->from_estimate, estimate, swell, self->power);
    predict(&self->from_reference, reference->delayed,
            swell * reference->presence * (1 - self->linearity), self->power);
}

/* Only an estimate that exceeds the error counts, since a wrong one adds itself to that. The share
 * rises whenever it does, but falls only where the error is echo. */
static void follow_linearity(ResidualEcho* self, const ResidualLesson* lesson)
{
    const float estimate = sum_of_voice(self->from_estimate.regressors[REGRESSOR_DIRECT]);
    const float error = sum_of_voice(lesson->error);
    const float share = greater(estimate - error, 0) / (estimate + error + NO_POWER);
    const float echo =
        (1 - lesson->talk) * sum_of_voice(self->power) / sum_of_voice(lesson->expected);
    self->linearity =
        share > self->linearity
            ? followed(self->linearity, share, SYLLABLE_S)
            : followed(self->linearity, between(self->linearity, share, echo), SENTENCE_S);
}

/* The step in log w, per unit of power that the weight explains. */
static void find_steps(ResidualEcho* self, const ResidualLesson* lesson, float steps[BANDS])
{
    const float speed = between(ENVELOPE_PER_S, LINEAR_PER_S, self->linearity);
    const float alone = 1 - lesson->talk;
    const float rise =
        speed * alone * alone + lesson->path_change / SYLLABLE_S + RISE_IN_TALK_PER_S;
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->mean[b] = followed(self->mean[b], self->power[b], SENTENCE_S);
        const float loudness = self->power[b] / (self->power[b] + self->mean[b] + NO_POWER);
        const float heed = between(loudness, 1, self->linearity);
        const float ratio = lesson->error[b] / lesson->expected[b];
        float step = 0; /* an empty band, or a muted microphone, teaches nothing */
        if (ratio > 1) {
            step = rise * sqrtf(heed) * lesser(ratio - 1, MAX_SURPRISE);
        } else if (lesson->error[b] > NO_POWER) {
            step = FALL * speed * heed * greater(logf(ratio), -MAX_SURPRISE);
        }
        steps[b] = step * HOP_S / lesson->expected[b];
    }
}

/* One band's surprise is mostly chance, so a weight also moves by the mean step of its kind in the
 * voice bands, of which `voters` have any power. Returns the mean step in log R. */
static float move_weights(PowerRegression* restrict self, const float steps[restrict BANDS],
                          float pace, float voters, float max_weight)
{
    float total = 0;
    for (uint32_t j = 0; j < REGRESSORS; ++j) {
        float* weights = self->weights[j];
        float own[BANDS];
        for (uint32_t b = 0; b < BANDS; ++b) {
            own[b] = steps[b] * pace * self->gain * weights[b] * self->regressors[j][b];
        }
        const float pooled = sum_of_voice(own) / voters;
        for (uint32_t b = 0; b < BANDS; ++b) {
            weights[b] = clampf(weights[b] * (1 + own[b] + pooled), MIN_WEIGHT, max_weight);
        }
        total += pooled;
    }
    return total;
}

void residual_echo_learn(ResidualEcho* self, const ResidualLesson* lesson)
{
    float steps[BANDS];
    follow_linearity(self, lesson);
    find_steps(self, lesson, steps);
    const float voters = voice_bands_in(lesson->error);
    /* A faint estimate never explains a loud error, while the reference may have any level. */
    const float moved =
        move_weights(&self->from_estimate, steps, 1, voters, 1) +
        move_weights(&self->from_reference, steps, lesson->proof, voters, 1 / MIN_WEIGHT);
    self->swell = followed(self->swell, 0, PHONEME_S) + moved;
}

float residual_echo_estimate(const ResidualEcho* self)
{
    const PowerRegression* estimate = &self->from_estimate;
    return greater(sum_of_voice(estimate->regressors[REGRESSOR_DIRECT]),
                   sum_of_voice(estimate->regressors[REGRESSOR_LATE]));
}
