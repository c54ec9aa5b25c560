/* A band is halved where the error is `margin` times the residue:
 *
 *   gain = 1 / (1 + (margin R / |E|^2)^2)
 *
 * During talk the margin is narrow, and only bands that the echo rules are touched. Otherwise it is
 * wide, and the bands close together, so that no stray one rings through as musical noise. */
#include "dsp/suppress/mask.h"

#include <math.h>

static const float ERROR_S = 0.006F;      /* steadies the narrow bands, and still meets an onset */
static const float MARGIN_IN_TALK = 1.8F; /* about where the squared error is least */
static const float MARGIN_ALONE = 50;     /* beyond the scatter of the residue about R */
static const float TOGETHER = 4;          /* the margin of all bands as one, with no talk at all */
static const float TOGETHER_POWER = 5;    /* of 1 - talk: a hint of talk sets them free */
static const float NOISE_IN_TALK = 2;     /* the margin against noise, which spares weak sounds */
static const float NOISE_ALONE = 10;      /* and one beyond its scatter */
static const float CLOSE_S = 0.02F;       /* in talk, to spare the ends of words */

Mask mask_at_start(const Bands* bands)
{
    Mask self = {.talker = {.belief = 1},
                 .background = background_at_start(bands),
                 .residue = residue_at_start()};
    for (uint32_t b = 0; b < BANDS; ++b) {
        self.gain[b] = 1;
    }
    return self;
}

static void observe(Mask* restrict self, const Powers* restrict powers)
{
    upheaval_watch(&self->upheaval, powers);
    residue_predict(&self->residue, powers);
    background_follow(&self->background, powers->error, self->residue.power);
    float expected[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->error[b] = followed(self->error[b], powers->error[b], ERROR_S);
        expected[b] = self->residue.power[b] + self->background.power[b] + NO_POWER;
    }
    /* The estimate with its tail, since the residue lasts longer. */
    const float estimate =
        greater(sum_of_voice(powers->estimate), sum_of_voice(self->residue.causes[CAUSE_LATE]));
    const Clues clues = {self->error, expected, sum_of_voice(self->background.power), estimate,
                         self->upheaval.belief};
    talker_listen(&self->talker, &clues);
    residue_learn(&self->residue, powers->error, expected, self->talker.belief,
                  self->upheaval.belief);
}

static float gain_against(float ratio)
{
    return 1 / (1 + ratio * ratio);
}

static void set_gains(Mask* self, float depth)
{
    const float* residue = self->residue.power;
    const float* noise = self->background.power;
    const float alone = 1 - self->talker.belief;
    const float margin = MARGIN_IN_TALK * powf(MARGIN_ALONE / MARGIN_IN_TALK, alone);
    const float together = TOGETHER * powf(alone, TOGETHER_POWER) * sum_of_voice(residue) /
                           (sum_of_voice(self->error) + NO_POWER);
    const float noise_margin = NOISE_IN_TALK + alone * (NOISE_ALONE - NOISE_IN_TALK);
    const float close_s = CLOSE_S * self->talker.belief;
    const float lowering = 1 - self->background.gain;
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float inverse = 1 / (self->error[b] + NO_POWER);
        const float of_echo = gain_against(margin * residue[b] * inverse + together);
        const float of_noise = 1 - lowering * (1 - gain_against(noise_margin * noise[b] * inverse));
        const float gain = greater(of_echo * of_noise, depth);
        self->gain[b] = greater(gain, followed(self->gain[b], gain, close_s));
    }
}

/* Makes up the noise that a gain takes beyond the background's own. */
static void set_fill(Mask* self)
{
    const Background* background = &self->background;
    const float wanted = background->heard > 0 ? background->gain * background->gain : 0;
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->fill[b] = background->power[b] * greater(wanted - self->gain[b] * self->gain[b], 0);
    }
}

void mask_update(Mask* self, const Powers* powers, float depth)
{
    observe(self, powers);
    background_steer(&self->background, sum_of_all(powers->estimate), depth);
    set_gains(self, depth);
    set_fill(self);
}
