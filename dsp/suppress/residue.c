/* A non-negative regression of the error's power on its causes, in every band:
 *
 *   R = exp(s) sum over j of w[j] c[j]        surprise = |E|^2 / (R + N) - 1
 *
 * Each weight grows by the surprise times its share of R + N. That is gradient descent on the
 * Itakura-Saito distance in log w, so it is the same at every level. A talker can only add power:
 * a fall is always believed, and a rise is clipped, and hardly believed during talk. */
#include "dsp/suppress/residue.h"

#include <math.h>

static const float EARLY_S = 0.019F;    /* reflections that a window smears */
static const float LATE_S = 0.065F;     /* a room that reverberates for 0.9 s */
static const float IN_PHASE_S = 0.027F; /* catches a changed path within a syllable */
static const float MAX_CHANGE = 4;      /* in power: the echo has tripled */
static const float SURE_CHANGE = 0.2F;  /* the share of the power in phase that needs no learning */

static const float FIRST_WEIGHT = 0.3F; /* a canceller that has only begun */
static const float MIN_WEIGHT = 2e-6F;  /* from where a weight can still come back */
static const float MAX_WEIGHT = 2;      /* a faint estimate never explains a loud error */

static const float MAX_SURPRISE = 0.82F;      /* a talker's first hops teach little */
static const float FALL_PER_S = 50;           /* of log w, for a surprise of -1 */
static const float RISE_PER_S = 45;           /* and of 1 */
static const float RISE_IN_TALK_PER_S = 2.2F; /* ends a false belief in talk */
static const float OWN_SHARE = 0.53F;         /* of a step that a band takes by itself */
static const float COMMON_SHARE = 0.74F;      /* and that all take together */
static const float SWELL_SHARE = 1.6F;        /* and that lasts only for the moment */
static const float SWELL_S = 0.115F;          /* a syllable */

Residue residue_at_start(void)
{
    Residue self = {0};
    for (uint32_t j = 0; j < CAUSES; ++j) {
        for (uint32_t b = 0; b < BANDS; ++b) {
            self.weights[j][b] = FIRST_WEIGHT;
        }
    }
    return self;
}

/* The power of a Y, where a is the least-squares fit of E = a Y over the last hops. Each hop is
 * weighed by its own power, so that no loud one decides alone. */
static float in_phase(Residue* self, const Powers* powers, uint32_t b)
{
    const float weight = 1 / (powers->error[b] + 2 * powers->estimate[b] + NO_POWER);
    self->cross[b] = followed(self->cross[b], weight * powers->cross[b], IN_PHASE_S);
    self->estimate[b] = followed(self->estimate[b], weight * powers->estimate[b], IN_PHASE_S);
    const float fit = self->cross[b] / (self->estimate[b] + NO_POWER);
    return lesser(fit * fit, MAX_CHANGE) * powers->estimate[b];
}

static void find_causes(Residue* restrict self, const Powers* restrict powers)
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

void residue_predict(Residue* self, const Powers* powers)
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

/* `steps` are per unit of power explained. */
static void move_weights(Residue* restrict self, const float steps[BANDS], float common)
{
    const float own = OWN_SHARE * expf(self->swell);
    for (uint32_t j = 0; j < CAUSES; ++j) {
        for (uint32_t b = 0; b < BANDS; ++b) {
            const float weight = self->weights[j][b];
            const float step = own * steps[b] * weight * self->causes[j][b] + common;
            self->weights[j][b] = lesser(greater(weight * (1 + step), MIN_WEIGHT), MAX_WEIGHT);
        }
    }
}

void residue_learn(Residue* self, const float error[BANDS], const float noise[BANDS], float talk)
{
    const float rise = ((1 - talk) * (1 - talk) * RISE_PER_S + RISE_IN_TALK_PER_S) / HOPS_PER_S;
    const float fall = FALL_PER_S / HOPS_PER_S;
    float steps[BANDS];
    float votes[BANDS];
    float voters[BANDS];
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float inverse = 1 / (self->power[b] + noise[b] + NO_POWER);
        const float surprise = lesser(error[b] * inverse - 1, MAX_SURPRISE);
        steps[b] = surprise * (surprise > 0 ? rise : fall) * inverse;
        voters[b] = error[b] > NO_POWER ? 1 : 0; /* not an empty band, or a muted microphone */
        steps[b] *= voters[b];
        votes[b] = steps[b] * self->power[b];
    }
    const float common = sum_of_voice(votes) / greater(sum_of_voice(voters), 1);
    move_weights(self, steps, COMMON_SHARE * common);
    self->swell = followed(self->swell, 0, SWELL_S) + SWELL_SHARE * common;
}
