#include "dsp/delay/drift.h"

#include "dsp/base/numbers.h"

static const double PPM = 1e-6;
static const double MAX_RATE_PPM = 500;

/* Deviations of the rate: of two clocks, of a rough measure, and of a stored one. */
static const double UNKNOWN_PPM = 50;
static const double ROUGH_PPM = 20;
static const double STORED_PPM = 1;

static const double FIRST_SLIP_S = 5e-5; /* that has built up by the time the loop locks */

/* A rough measure that is further than these together from the loop's rate replaces it. */
static const double ASTRAY_PPM = 20;
static const double ASTRAY_DEVIATIONS = 4;

/* What slip and rate wander by in a second, as a crystal warms. */
static const double SLIP_WANDER_S = 1e-6;
static const double RATE_WANDER_PPM = 0.3;

static const float NOISE_STEP = 0.5F;
static const float MISFIT = 1e-3F; /* of |Y|^2 that counts as error, so that no few bins decide */

/* Bins and hops are not independent, so a measurement is this many times noisier than it seems. */
static const double DEPENDENCE = 10;

/* A push takes this long to show in the estimate, and the loop must not outrun that. */
static const double RESPONSE_S = 0.06;

/* The loop locks when the slip leans this many deviations one way, over so long. */
static const double LOCK_DEVIATIONS = 9;
static const double LEAN_S = 2;
static const double MAX_SCORE = 3; /* deviations, so that no single hop decides */

/* The learner takes up part of a slip, so the loop is surer of a wrong rate than it should be. A
 * lean beyond chance adds this doubt, per deviation and second. */
static const double DOUBT_PPM = 1;
static const double CHANCE_DEVIATIONS = 2;

static double squared(double value)
{
    return value * value;
}

static double plausible(double rate)
{
    return clamp(rate, -MAX_RATE_PPM * PPM, MAX_RATE_PPM * PPM);
}

void drift_start(Drift* drift, double rate)
{
    *drift = (Drift){
        .locked = rate != 0,
        .rate = plausible(rate),
        .slip_variance = squared(FIRST_SLIP_S),
        .rate_variance = squared((rate != 0 ? STORED_PPM : UNKNOWN_PPM) * PPM),
    };
}

void drift_suggest(Drift* drift, double rate, double deviation)
{
    if (rate == plausible(rate) &&
        fabs(rate - drift->rate) > ASTRAY_PPM * PPM + ASTRAY_DEVIATIONS * deviation) {
        drift_start(drift, rate);
        drift->rate_variance = squared(ROUGH_PPM * PPM + deviation);
    }
}

/* The slip is moment / information, in seconds; its variance goes as 1 / information. */
typedef struct {
    double moment, information;
} Measurement;

static Measurement measure(Drift* drift, const StftFrame* d, const StftFrame* y, double seconds)
{
    RealLanes moment = {0};
    RealLanes information = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        const ComplexLanes* echo = &y->groups[g];
        float* noise = drift->noise[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            const float re = d->groups[g].re[lane] - echo->re[lane];
            const float im = d->groups[g].im[lane] - echo->im[lane];
            const float power = bin_power(echo, lane);
            noise[lane] += NOISE_STEP * (re * re + im * im - noise[lane]);
            const float bin = (float)(g * LANES + lane);
            const float weight = bin / (noise[lane] + MISFIT * power + 1e-20F);
            moment.at[lane] += weight * (re * echo->im[lane] - im * echo->re[lane]);
            information.at[lane] += weight * bin * power;
        }
    }
    const double spacing = M_PI / seconds; /* of the bins, in radians per second */
    return (Measurement){(double)lanes_sum(&moment) * spacing,
                         (double)lanes_sum(&information) * spacing * spacing + 1};
}

/* By how many deviations the slip has lately kept one sign. */
static double leaning(Drift* drift, Measurement now, double seconds)
{
    const double score = clamp(now.moment / sqrt(now.information), -MAX_SCORE, MAX_SCORE);
    const double keep = retention(seconds, LEAN_S);
    drift->lean = keep * drift->lean + score;
    drift->scatter = keep * keep * drift->scatter + score * score;
    return fabs(drift->lean) / sqrt(drift->scatter + DEPENDENCE);
}

static void follow(Drift* drift, Measurement now, double seconds)
{
    drift->slip_variance +=
        seconds * (2 * drift->covariance + seconds * drift->rate_variance + squared(SLIP_WANDER_S));
    drift->covariance += seconds * drift->rate_variance;
    drift->rate_variance += seconds * squared(RATE_WANDER_PPM * PPM);

    const double slip = now.moment / now.information;
    const double noise = DEPENDENCE / now.information + drift->slip_variance * RESPONSE_S / seconds;
    const double total = drift->slip_variance + noise;
    const double slip_gain = drift->slip_variance / total;
    const double rate_gain = drift->covariance / total;
    drift->push = slip_gain * slip / seconds;
    drift->rate = plausible(drift->rate + rate_gain * slip);
    drift->rate_variance -= rate_gain * drift->covariance;
    drift->covariance *= 1 - slip_gain;
    drift->slip_variance *= 1 - slip_gain;
}

void drift_listen(Drift* drift, const StftFrame* d, const StftFrame* y, double seconds)
{
    const Measurement now = measure(drift, d, y, seconds);
    const double lean = leaning(drift, now, seconds);
    if (!drift->locked) {
        drift->locked = lean > LOCK_DEVIATIONS;
        return;
    }
    drift->rate_variance += seconds * squared(DOUBT_PPM * PPM * fmax(0, lean - CHANCE_DEVIATIONS));
    follow(drift, now, seconds);
}
