/* A band is halved where the error is `margin` times the residual:
 *
 *   gain = 1 / (1 + (margin R / |E|^2)^2)
 *
 * During talk the margin is narrow, and only bands that the echo rules are touched. Otherwise it is
 * wide, and the bands close together, so that no stray one rings through as musical noise. */
#include "dsp/output/suppress/mask.h"

#include <math.h>

static const float ERROR_S = 0.006F;      /* steadies the narrow bands, and still meets an onset */
static const float MARGIN_IN_TALK = 1.8F; /* about where the squared error is least */
static const float MARGIN_ALONE = 50;     /* beyond the scatter of the residual about R */
static const float TOGETHER = 4;          /* the margin of all bands as one, with no talk at all */
static const float TOGETHER_POWER = 5;    /* of 1 - talk: a hint of talk sets them free */
static const float NOISE_IN_TALK = 2;     /* the margin against noise, which spares weak sounds */
static const float NOISE_ALONE = 10;      /* and one beyond its scatter */
static const float CLOSE_S = 0.02F;       /* in talk, to spare the ends of words */

Mask mask_at_start(const CriticalBands* bands)
{
    Mask self = {.near_end = {.belief = 1},
                 .background = noise_estimate_at_start(bands),
                 .residual = residual_echo_at_start()};
    for (uint32_t b = 0; b < BANDS; ++b) {
        self.gain[b] = 1;
    }
    return self;
}

static void observe(Mask* restrict self, const BandPowers* restrict powers)
{
    path_change_detect(&self->path_change, powers);
    residual_echo_predict(&self->residual, powers);
    noise_estimate_follow(&self->background, powers->error, self->residual.power);
    float expected[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->error[b] = followed(self->error[b], powers->error[b], ERROR_S);
        expected[b] = self->residual.power[b] + self->background.power[b] + NO_POWER;
    }
    /* The estimate with its tail, since the residual lasts longer. */
    const float estimate =
        greater(sum_of_voice(powers->estimate), sum_of_voice(self->residual.causes[CAUSE_LATE]));
    const Clues clues = {self->error, expected, sum_of_voice(self->background.power), estimate,
                         self->path_change.belief};
    near_end_detect(&self->near_end, &clues);
    residual_echo_learn(&self->residual, powers->error, expected, self->near_end.belief,
                        self->path_change.belief);
}

static float gain_against(float ratio)
{
    return 1 / (1 + ratio * ratio);
}

static void set_gains(Mask* self, float depth)
{
    const float* residual = self->residual.power;
    const float* noise = self->background.power;
    const float alone = 1 - self->near_end.belief;
    const float margin = MARGIN_IN_TALK * powf(MARGIN_ALONE / MARGIN_IN_TALK, alone);
    const float together = TOGETHER * powf(alone, TOGETHER_POWER) * sum_of_voice(residual) /
                           (sum_of_voice(self->error) + NO_POWER);
    const float noise_margin = NOISE_IN_TALK + alone * (NOISE_ALONE - NOISE_IN_TALK);
    const float close_s = CLOSE_S * self->near_end.belief;
    const float lowering = 1 - self->background.gain;
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float inverse = 1 / (self->error[b] + NO_POWER);
        const float of_echo = gain_against(margin * residual[b] * inverse + together);
        const float of_noise = 1 - lowering * (1 - gain_against(noise_margin * noise[b] * inverse));
        const float gain = greater(of_echo * of_noise, depth);
        self->gain[b] = greater(gain, followed(self->gain[b], gain, close_s));
    }
}

/* Makes up the noise that a gain takes beyond the background's own. */
static void set_fill(Mask* self)
{
    const NoiseEstimate* background = &self->background;
    const float wanted = background->heard > 0 ? background->gain * background->gain : 0;
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->fill[b] = background->power[b] * greater(wanted - self->gain[b] * self->gain[b], 0);
    }
}

void mask_update(Mask* self, const BandPowers* powers, float depth)
{
    observe(self, powers);
    noise_estimate_steer(&self->background, sum_of_all(powers->estimate), depth);
    set_gains(self, depth);
    set_fill(self);
}
