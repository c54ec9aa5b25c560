/* A Wiener-type gain, which halves a band where the error is `margin` times the residual:
 *
 *   gain = 1 / (1 + (margin R / |E|^2)^2)
 *
 * During talk the margin is narrow, and only bands that the echo rules are touched. Otherwise it is
 * wide, and the bands close together, so that no stray one rings through as musical noise.
 *
 * Without a linear path R is a rough guess, and an echo may leap far above it. There the bands stay
 * closed for a word after the echo, until the near end has its turn. */
#include "dsp/output/suppress/mask.h"

#include "dsp/output/suppress/speech.h"

#include <math.h>
#include <string.h>

static const float MARGIN_IN_TALK = 2.5F; /* about where the squared error is least */
static const float MARGIN_ALONE = 40;     /* beyond the scatter of the residual about R */
static const float TOGETHER = 8;          /* the margin of all bands as one, with no talk at all */
static const float AGAINST_NOISE = 0.15F; /* of the margin: steady noise scatters far less */

/* A talker who has just spoken is given the benefit of the doubt: the least belief in talk, and the
 * time in which a band closes, so that a word is not chopped where the echo covers it. */
static const float TALK_IN_TURN = 0.6F;
static const float CLOSING_S = 0.02F;

void mask_restart(Mask* self, const CriticalBands* bands)
{
    memset(self, 0, sizeof *self);
    self->noise = self->reference_noise = noise_estimate_at_start(bands);
    self->residual = residual_echo_at_start();
    self->comfort.gain = 1;
    envelope_delay_restart(&self->delay);
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->gain[b] = 1;
    }
}

static void predict(Mask* restrict self, const BandPowers* restrict powers)
{
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float primary = powers->error[b] + powers->estimate[b];
        self->error[b] = followed(self->error[b], powers->error[b], HOP_S);
        self->primary[b] = followed(self->primary[b], primary, HOP_S);
        self->reference[b] = followed(self->reference[b], powers->reference[b], HOP_S);
    }
    /* All of the reference may be speech, until it has stayed at its minimum for a while. */
    noise_estimate_follow(&self->reference_noise, powers->reference, powers->reference);
    envelope_delay_update(&self->delay, (BandEnvelope){self->primary, &self->noise},
                          (BandEnvelope){self->reference, &self->reference_noise});
    residual_echo_predict(&self->residual, powers->estimate, &self->delay);
    noise_estimate_follow(&self->noise, powers->error, self->residual.power);
}

/* A changed path leaves an error about as large as the estimate. What is far larger is a talker,
 * whatever has become of the path. */
static float explained_by_change(const Mask* self, float path_change)
{
    const float share =
        residual_echo_estimate(&self->residual) / (2 * sum_of_voice(self->error) + NO_POWER);
    return path_change * lesser(share * share, 1);
}

static void compare(Mask* self, const BandPowers* powers, float path_change)
{
    float expected[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        expected[b] = self->residual.power[b] + self->noise.power[b] + NO_POWER;
    }
    const NearEndClues clues = {
        .error = self->error,
        .expected = expected,
        .noise = sum_of_voice(self->noise.power),
        .estimate = residual_echo_estimate(&self->residual),
        .linearity = self->residual.linearity,
        .path_change = path_change,
    };
    near_end_detect(&self->near_end, &clues);
    const ResidualLesson lesson = {powers->error, expected, self->near_end.belief, path_change,
                                   self->delay.proof};
    residual_echo_learn(&self->residual, &lesson);
}

static void steer_noise(Mask* self, const BandPowers* powers, float depth)
{
    const float residual = lesser(sum_of_all(self->error), sum_of_all(self->residual.power));
    const CallPowers now = {
        .reference = sum_of_all(powers->reference),
        .noise = sum_of_all(self->noise.power),
        .echo = sum_of_all(powers->estimate) + (self->delay.proof == 1 ? residual : 0),
    };
    comfort_noise_steer(&self->comfort, now, depth);
}

static float gain_against(float ratio)
{
    return 1 / (1 + ratio * ratio);
}

static void follow_hangover(Mask* self)
{
    const float held =
        greater(sum_of_voice(self->residual.power), followed(self->hangover, 0, WORD_S));
    self->hangover =
        comfort_noise_far_end_is_gone(&self->comfort) ? 0 : self->delay.presence * held;
}

/* What all bands add to their own ratio of margin R to |E|^2. */
static float common_ratio(const Mask* self, float margin)
{
    const float alone = (margin - MARGIN_IN_TALK) / MARGIN_ALONE;
    const float guess = self->near_end.turn_s > 0 ? 0 : 1 - self->residual.linearity;
    const float echo =
        alone * sum_of_voice(self->residual.power) + guess * self->delay.proof * self->hangover;
    return TOGETHER * echo / (sum_of_voice(self->error) + NO_POWER);
}

static void set_gains(Mask* self, float depth)
{
    const float turn = near_end_turn(&self->near_end);
    const float talk = turn > 0 ? greater(self->near_end.belief, TALK_IN_TURN * turn) : 0;
    const float margin = MARGIN_IN_TALK * powf(MARGIN_ALONE / MARGIN_IN_TALK, 1 - talk);
    const float common = common_ratio(self, margin);
    const float noise_gain = self->comfort.gain;
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float inverse = 1 / (self->error[b] + NO_POWER);
        const float noise_share = self->noise.power[b] * inverse;
        const float of_echo = gain_against(margin * self->residual.power[b] * inverse + common);
        const float of_noise =
            between(1, noise_gain, 1 - gain_against(AGAINST_NOISE * margin * noise_share));
        /* The real noise is better than a made-up one, wherever it hides the echo. */
        const float least = greater(depth, noise_gain * lesser(noise_share, 1));
        const float gain = greater(of_echo * of_noise, least);
        self->gain[b] = greater(gain, followed(self->gain[b], gain, talk * CLOSING_S));
    }
}

/* Makes up what the gains take of the noise beyond its own lowering. A muted microphone gets none.
 */
static void set_fill(Mask* self)
{
    const float wanted = self->noise.heard > 0 ? self->comfort.gain * self->comfort.gain : 0;
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->fill[b] = self->noise.power[b] * greater(wanted - self->gain[b] * self->gain[b], 0);
    }
}

void mask_update(Mask* self, const BandPowers* powers, float path_change, float depth)
{
    predict(self, powers);
    compare(self, powers, explained_by_change(self, path_change));
    steer_noise(self, powers, depth);
    follow_hangover(self);
    set_gains(self, depth);
    set_fill(self);
}
