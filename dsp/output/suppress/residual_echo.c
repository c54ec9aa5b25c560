/* A non-negative regression of the error's power on its causes, in every band:
 *
 *   R = exp(s) sum over j of w[j] c[j]        surprise = |E|^2 / (R + N) - 1
 *
 * Each weight grows by the surprise times its share of R + N. That is gradient descent on the
 * Itakura-Saito distance in log w, so it is the same at every level. A talker can only add power:
 * a fall is always believed, while a rise is clipped, and hardly believed during talk. */
#include "dsp/output/suppress/residual_echo.h"

#include <math.h>

static const float EARLY_S = 0.04F;     /* the tail of a dry room */
static const float LATE_S = 0.1F;       /* and of a live one */
static const float IN_PHASE_S = 0.015F; /* follows a moving path sound by sound */
static const float MAX_CHANGE = 4;      /* in power: the echo has tripled */
static const float SURE_CHANGE = 0.28F; /* the weight that a change has without any learning */

static const float FIRST_WEIGHT = 0.1F; /* a canceller that has only begun */
static const float MIN_WEIGHT = 5e-6F;  /* from where a weight can still come back */
static const float MAX_WEIGHT = 2;      /* a faint estimate never explains a loud error */

/* The speed of learning, in log w per second at a surprise of 1. */
static const float FALL_PER_S = 40;           /* keeps up with a canceller that converges */
static const float RISE_PER_S = 25;           /* slower, as it may be a talker not yet noticed */
static const float RISE_IN_TALK_PER_S = 0.8F; /* enough to end a false belief in talk */
static const float RISE_IN_PATH_CHANGE_PER_S = 100; /* there within a word */
static const float MAX_SURPRISE = 2.4F;             /* a talker's first hops teach little */

/* One band's surprise is mostly chance, so the mean over the voice bands has the greater say. */
static const float OWN_SHARE = 0.2F;    /* of a weight's own gradient */
static const float CAUSE_SHARE = 1.3F;  /* of the mean gradient of its cause */
static const float COMMON_SHARE = 1.2F; /* of that of all causes */
static const float SWELL_SHARE = 2;     /* of the same, for the swell */
static const float SWELL_S = 0.05F;     /* one sound of a word */

ResidualEcho residual_echo_at_start(void)
{
    ResidualEcho self = {0};
    for (uint32_t j = 0; j < CAUSES; ++j) {
        for (uint32_t b = 0; b < BANDS; ++b) {
            self.weights[j][b] = FIRST_WEIGHT;
        }
    }
    return self;
}

/* The power of a Y, where a is the least-squares fit of E = a Y over the last hops. Each hop is
 * divided by its own power, so that no loud one decides alone. */
static float in_phase(ResidualEcho* self, const BandPowers* powers, uint32_t b)
{
    const float weight = 1 / (powers->error[b] + 2 * powers->estimate[b] + NO_POWER);
    self->cross[b] = followed(self->cross[b], weight * powers->cross[b], IN_PHASE_S);
    self->estimate[b] = followed(self->estimate[b], weight * powers->estimate[b], IN_PHASE_S);
    const float fit = self->cross[b] / (self->estimate[b] + NO_POWER);
    return lesser(fit * fit, MAX_CHANGE) * powers->estimate[b];
}

static void find_causes(ResidualEcho* restrict self, const BandPowers* restrict powers)
{
    const float mean = sum_of_all(powers->estimate) / BANDS;
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float estimate = powers->estimate[b];
        self->causes[CAUSE_MISFIT][b] = estimate;
        self->causes[CAUSE_EARLY][b] = followed(self->causes[CAUSE_EARLY][b], estimate, EARLY_S);
        self->causes[CAUSE_LATE][b] = followed(self->causes[CAUSE_LATE][b], estimate, LATE_S);
        self->causes[CAUSE_DISTORTION][b] = mean;
        self->causes[CAUSE_CHANGE][b] = in_phase(self, powers, b);
    }
}

void residual_echo_predict(ResidualEcho* self, const BandPowers* powers)
{
    find_causes(self, powers);
    const float swell = expf(self->swell);
    for (uint32_t b = 0; b < BANDS; ++b) {
        float sum = 0;
        for (uint32_t j = 0; j < CAUSES; ++j) {
            sum += self->weights[j][b] * self->causes[j][b];
        }
        self->power[b] = swell * sum + SURE_CHANGE * self->causes[CAUSE_CHANGE][b];
    }
}

/* `steps` are per unit of power that a weight explains, and `voters` bands have any. */
static void move_weights(ResidualEcho* restrict self, const float steps[BANDS], float voters)
{
    float gradient[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        gradient[b] = steps[b] * self->power[b];
    }
    const float common = sum_of_voice(gradient) / voters;
    const float swell = expf(self->swell);
    for (uint32_t j = 0; j < CAUSES; ++j) {
        float* weights = self->weights[j];
        for (uint32_t b = 0; b < BANDS; ++b) {
            gradient[b] = steps[b] * swell * weights[b] * self->causes[j][b];
        }
        const float shared = COMMON_SHARE * common + CAUSE_SHARE * sum_of_voice(gradient) / voters;
        for (uint32_t b = 0; b < BANDS; ++b) {
            const float moved = weights[b] * (1 + shared + OWN_SHARE * gradient[b]);
            weights[b] = lesser(greater(moved, MIN_WEIGHT), MAX_WEIGHT);
        }
    }
    self->swell = followed(self->swell, 0, SWELL_S) + SWELL_SHARE * common;
}

void residual_echo_learn(ResidualEcho* self, const float error[BANDS], const float expected[BANDS],
                         float talk, float path_change)
{
    const float rise = (1 - talk) * (1 - talk) * RISE_PER_S + RISE_IN_TALK_PER_S +
                       path_change * RISE_IN_PATH_CHANGE_PER_S;
    float steps[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float surprise = lesser(error[b] / expected[b] - 1, MAX_SURPRISE);
        /* An empty band, or a muted microphone, teaches nothing. */
        const float speed = surprise > 0 ? rise : error[b] > NO_POWER ? FALL_PER_S : 0;
        steps[b] = surprise * speed / (HOPS_PER_S * expected[b]);
    }
    move_weights(self, steps, voice_bands_in(error));
}
