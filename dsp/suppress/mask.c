/* A band is halved where the error is `margin` times the residue:
 *
 *   gain = 1 / (1 + (margin R / |E|^2)^2)
 *
 * During talk the margin is near 1, and only bands that the echo rules are touched. Otherwise it is
 * wide, and the bands close together, so that no stray one rings through as musical noise. */
#include "dsp/suppress/mask.h"

#include <math.h>

static const float ERROR_S = 0.008F;      /* steadies the narrow bands, and still meets an onset */
static const float PEAK_S = 2.5F;         /* outlasts a pause between sentences */
static const float MARGIN_IN_TALK = 2.7F; /* near the least squared error */
static const float MARGIN_ALONE = 70;     /* beyond the scatter of the residue about its estimate */
static const float TOGETHER = 2.6F;       /* the margin of all bands as one, with no talk at all */
static const float TOGETHER_POWER = 7;    /* by which a hint of talk sets them free */
static const float NOISE_MARGIN = 2.2F;   /* beyond the scatter of noise */
static const float CLOSE_S = 0.013F;      /* spares the ends of words; a band opens at once */

Mask mask_at_start(void)
{
    Mask self = {
        .background = background_at_start(),
        .residue = residue_at_start(),
        .talker = talker_at_start(),
    };
    for (uint32_t b = 0; b < BANDS; ++b) {
        self.gain[b] = 1;
    }
    return self;
}

static void observe(Mask* restrict self, const Powers* restrict powers, float depth)
{
    const float estimate = sum_of_all(powers->estimate);
    self->estimate_peak = greater(estimate, followed(self->estimate_peak, 0, PEAK_S));
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->error[b] = followed(self->error[b], powers->error[b], ERROR_S);
    }
    residue_predict(&self->residue, powers);
    background_follow(&self->background, powers->error, self->residue.power);
    background_steer(&self->background, estimate, self->estimate_peak, depth);
    const Clues clues = {self->error, self->residue.power, self->background.power,
                         self->residue.causes[CAUSE_EARLY], self->estimate_peak};
    talker_listen(&self->talker, &clues);
    residue_learn(&self->residue, powers->error, self->background.power, self->talker.belief);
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
    const float lowering = 1 - self->background.gain;
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float inverse = 1 / (self->error[b] + NO_POWER);
        const float of_echo = gain_against(margin * residue[b] * inverse + together);
        const float of_noise = 1 - lowering * (1 - gain_against(NOISE_MARGIN * noise[b] * inverse));
        const float gain = greater(of_echo * of_noise, depth);
        self->gain[b] = greater(gain, followed(self->gain[b], gain, CLOSE_S));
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
    observe(self, powers, depth);
    set_gains(self, depth);
    set_fill(self);
}
