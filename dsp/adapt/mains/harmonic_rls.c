#include "dsp/adapt/mains/harmonic_rls.h"

/* The share that a cycle has in r. It rises fast, to catch a note's first moment. It falls more
 * slowly, or an error that is small by luck would make P sure of a wrong weight. */
static const double NOISE_RISE = 0.7;
static const double NOISE_FALL = 0.35;

static const double DRIFT_PER_S = 3e-5; /* q: a harmonic changes by half a hundredth in a second */

/* A weight is half believed when its power is so many times its variance. */
static const double BELIEVED = 6;

/* An error that keeps its direction is either a change in the hum, or a note that is in tune with
 * the supply to a fraction of a hertz. It is learned soon if most harmonics have one, or if it
 * takes away from the hum, which notes seldom do. Otherwise it must outlast any note. */
static const double BEARING_S = 1;
static const double STEADY_BEARING = 0.06; /* power; chance gives 0.02 */
static const double MOST_HARMONICS = 0.66;
static const double DISTINCT = 100;     /* times its variance: a harmonic that has a vote */
static const double LARGEST_CHANGE = 4; /* times its power: a larger error is a note's */
static const double SOON_S = 0.3;
static const double LONGEST_NOTE_S = 12;
static const double ON_BEARING = 0.8; /* the square of a cosine */
static const double REOPENED = 1;     /* of r, that P then gains in a second */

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

static void follow_power(double* mean, double complex value)
{
    const double way = power_of(value) - *mean;
    *mean += (*mean == 0 ? 1 : way > 0 ? NOISE_RISE : NOISE_FALL) * way;
}

double harmonic_rls_compare(HarmonicRls* self, const Harmonics* heard)
{
    double benefit = 0;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        HarmonicState* state = &self->states[k];
        const double complex x = heard->at[k];
        const double complex w = belief_in(self, k) * self->weights.at[k];
        state->error = x - self->weights.at[k];
        follow_power(&state->noise, state->error);
        follow_power(&state->heard, x);
        const double all = fmax(power_of(x), state->heard) + power_of(w) + 1e-24;
        benefit += (power_of(x) - power_of(x - w)) / all * (2 * power_of(w) / all);
    }
    return benefit;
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
        const double power = power_of(self->weights.at[k]);
        if (power > DISTINCT * state->variance) {
            steady += state->steady_s > 0 && state->noise < LARGEST_CHANGE * power;
            all += 1;
        }
    }
    return steady / all;
}

/* Whether this cycle's error is the steady one, and not a sound on top of it. */
static bool is_on_bearing(const HarmonicState* state)
{
    const double along = creal(state->error * conj(state->bearing));
    return along > 0 &&
           along * along > ON_BEARING * power_of(state->error) * power_of(state->bearing);
}

void harmonic_rls_learn(HarmonicRls* self, double seconds)
{
    const bool reshaped = follow_bearings(self, seconds) > MOST_HARMONICS;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        HarmonicState* state = &self->states[k];
        double complex* w = &self->weights.at[k];
        const bool smaller = power_of(*w + state->error) < power_of(*w) / 2;
        state->variance += DRIFT_PER_S * seconds * power_of(*w);
        if (state->steady_s > (reshaped || smaller ? SOON_S : LONGEST_NOTE_S) &&
            is_on_bearing(state)) {
            state->variance +=
                fmin(REOPENED * state->noise, power_of(*w) + state->variance) * seconds;
        }
        const double gain = state->variance / (state->variance + harmonic_noise(state));
        *w += gain * state->error;
        state->variance -= gain * state->variance;
    }
}
