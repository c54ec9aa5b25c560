#include "dsp/adapt/mains/harmonic_rls.h"

static const double NOISE_STEP = 0.5;   /* per cycle: large, to catch a note's first moment */
static const double DRIFT_PER_S = 1e-4; /* q: a harmonic changes by a hundredth in a second */

/* A weight is half believed when its power is so many times its variance. */
static const double BELIEVED = 3;

/* Of |w|^2: a smaller error proves no more, so that no one harmonic decides. */
static const double MISFIT = 0.01;

/* An error that keeps its direction is either a change in the hum, or a note that is in tune with
 * the supply to a fraction of a hertz. It is learned soon if most harmonics have one, or if it
 * takes away from the hum, which notes seldom do. Otherwise it must outlast any note. */
static const double BEARING_S = 1;
static const double STEADY_BEARING = 0.15; /* power; chance gives 0.02 */
static const double MOST_HARMONICS = 0.66;
static const double SOON_S = 0.3;
static const double LONGEST_NOTE_S = 12;

static double belief_in(const HarmonicRls* self, uint32_t k)
{
    const double power = power_of(self->weights.at[k]);
    const double doubt = BELIEVED * self->states[k].variance;
    return power * power / (power * power + doubt * doubt + 1e-60);
}

Harmonics harmonic_rls_estimate(const HarmonicRls* self)
{
    Harmonics estimate;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        estimate.at[k] = belief_in(self, k) * self->weights.at[k];
    }
    return estimate;
}

/* With the noise's power unknown, the log-likelihood of a harmonic is -log(its misfit). */
double harmonic_rls_compare(HarmonicRls* self, const Harmonics* heard)
{
    double ratio = 0;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        HarmonicState* state = &self->states[k];
        const double complex x = heard->at[k];
        const double complex w = belief_in(self, k) * self->weights.at[k];
        const double floor = MISFIT * power_of(w) + 1e-24;
        ratio += log((power_of(x) + floor) / (power_of(x - w) + floor));
        state->error = x - self->weights.at[k];
        state->noise +=
            (state->noise > 0 ? NOISE_STEP : 1) * (power_of(state->error) - state->noise);
    }
    return ratio;
}

/* Returns the share of the hum's harmonics whose errors are steady. */
static double follow_bearings(HarmonicRls* self, double seconds)
{
    double steady = 0;
    double all = 1e-9;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        HarmonicState* state = &self->states[k];
        const double complex direction = state->error / sqrt(state->noise + 1e-24);
        state->bearing += seconds / BEARING_S * (direction - state->bearing);
        state->steady_s = power_of(state->bearing) > STEADY_BEARING ? state->steady_s + seconds : 0;
        const double belief = belief_in(self, k);
        const double count = belief > 0.99 ? 1 : 0;
        steady += state->steady_s > 0 ? count : 0;
        all += count;
    }
    return steady / all;
}

void harmonic_rls_learn(HarmonicRls* self, double seconds)
{
    const bool reshaped = follow_bearings(self, seconds) > MOST_HARMONICS;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        HarmonicState* state = &self->states[k];
        double complex* w = &self->weights.at[k];
        const bool smaller = power_of(*w + state->error) < power_of(*w) / 2;
        const bool same_way = creal(state->error * conj(state->bearing)) >
                              0.9 * cabs(state->error) * cabs(state->bearing);
        state->variance += DRIFT_PER_S * seconds * power_of(*w);
        if (state->steady_s > (reshaped || smaller ? SOON_S : LONGEST_NOTE_S) && same_way) {
            state->variance = fmax(state->variance,
                                   fmin(state->noise, power_of(*w) + 100 * state->variance) / 10);
        }
        const double gain = state->variance / (state->variance + harmonic_noise(state));
        *w += gain * state->error;
        state->variance -= gain * state->variance;
    }
}
