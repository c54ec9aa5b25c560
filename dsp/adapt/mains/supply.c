#include "dsp/adapt/mains/supply.h"

#include "dsp/base/numbers.h"

/* The variance that each gains in a second. */
static const double PHASE_PER_S = 1e-6; /* rad^2 */
static const double GAIN_PER_S = 1e-5;

/* The frequency's is steered between that of a large grid and that of a generator, in (rad / s)^2,
 * until the phase lags no more than it would by chance (Mehra, "On the identification of variances
 * and adaptive Kalman filtering", 1970). */
static const double LEAST_WANDER = 1e-3;
static const double MOST_WANDER = 1;
static const double CHANCE_LAG = 0.3; /* the square of its mean over RECENT_S */
static const double STEERING_PER_S = 2;
static const double MOST_STEERING = 20;

/* A misfit of the gain by so many deviations, over so long, is followed at once. The phase has no
 * such rule: a lag that it took for jumps would never correct the frequency. */
static const double JUMP_DEVIATIONS = 5;
static const double RECENT_S = 0.1;

Supply supply_within(double radians, double hertz)
{
    return (Supply){
        .phase = radians * radians, .frequency = pow(2 * M_PI * hertz, 2), .wander = LEAST_WANDER};
}

static void add(Measurement* self, double product, double power)
{
    self->sum += product;
    self->power += power;
    self->scatter += product * product;
}

/* A harmonic that may be off by a radian or more says nothing of small changes. */
static void measure(const Supply* self, const HarmonicRls* rls, Measurement* phase,
                    Measurement* gain)
{
    const Harmonics hum = harmonic_rls_estimate(rls);
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        const HarmonicState* state = &rls->states[k];
        const double number = k + 1;
        const double power = power_of(hum.at[k]);
        const double blur = number * number * self->phase;
        const double weight = 2 / (harmonic_noise(state) + state->variance + blur * blur * power);
        const double complex product = weight * state->error * conj(hum.at[k]);
        add(phase, number * cimag(product), number * number * weight * power);
        add(gain, creal(product), weight * power);
    }
}

/* Returns the square of the recent misfit if that is beyond chance, and otherwise 0. */
static double jump_of(Measurement* recent, const Measurement* now, double seconds)
{
    const double keep = retention(seconds, RECENT_S);
    *recent = (Measurement){keep * recent->sum + now->sum, keep * recent->power + now->power,
                            keep * keep * recent->scatter + now->scatter};
    const bool jumped =
        recent->sum * recent->sum > JUMP_DEVIATIONS * JUMP_DEVIATIONS * recent->scatter;
    return jumped ? pow(recent->sum / recent->power, 2) : 0;
}

static void predict(Supply* self, double seconds)
{
    self->phase += seconds * (2 * self->cross + seconds * self->frequency + PHASE_PER_S);
    self->cross += seconds * self->frequency;
    self->frequency += seconds * self->wander;
}

static void steer(Supply* self, double innovation, double seconds)
{
    self->lag += seconds / RECENT_S * (innovation - self->lag);
    const double excess = fmin(self->lag * self->lag / CHANCE_LAG - 1, MOST_STEERING);
    self->wander =
        clamp(self->wander * exp(STEERING_PER_S * seconds * excess), LEAST_WANDER, MOST_WANDER);
}

SupplyChange supply_follow(Supply* self, const HarmonicRls* rls, double seconds)
{
    Measurement phase = {0};
    Measurement gain = {0};
    measure(self, rls, &phase, &gain);

    predict(self, seconds);
    const double kept = 1 / (1 + self->phase * phase.power);
    const double uncovered = gain.power / (gain.power + 1);
    steer(self, phase.sum * sqrt(uncovered * kept / (phase.power + 1e-9)), seconds);
    self->frequency -= kept * phase.power * self->cross * self->cross;
    self->cross *= kept;
    self->phase *= kept;

    self->gain += GAIN_PER_S * seconds + jump_of(&self->recent_gain, &gain, seconds);
    self->gain /= 1 + self->gain * gain.power;

    const SupplyChange change = {.angle = self->phase * phase.sum,
                                 .hertz = self->cross * phase.sum / (2 * M_PI),
                                 .gain = clamp(1 + self->gain * gain.sum, 0.5, 2)};
    self->recent_gain.sum -= (change.gain - 1) * self->recent_gain.power;
    return change;
}
