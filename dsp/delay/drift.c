#include "dsp/delay/drift.h"

#include "dsp/base/numbers.h"

static const double PPM = 1e-6;
static const double MAX_RATE_PPM = 1000;

/* Deviations of the rate: of two clocks, of a rough measure, and of a stored one. */
static const double UNKNOWN_PPM = 50;
static const double ROUGH_PPM = 20;
static const double STORED_PPM = 1;

static const double FIRST_SLIP_S = 5e-5; /* that has built up by the time the loop locks */

/* A rough measure that is further than these together from the loop's rate replaces it. */
static const double ASTRAY_PPM = 20;
static const double ASTRAY_DEVIATIONS = 4;

/* What the rate wanders by in a second: as a crystal warms, and at most. The loop locks when the
 * third is needed. */
static const double LEAST_WANDER_PPM = 0.3;
static const double MOST_WANDER_PPM = 100;
static const double LOCK_WANDER_PPM = 3;

static const float MISFIT = 1e-3F; /* of |Y|^2 that counts as error, so that no few bins decide */

/* Bins and hops are not independent, so a measurement is this many times noisier than it seems. */
static const double DEPENDENCE = 10;

/* A push takes this long to show in the estimate, and the loop must not outrun that. */
static const double RESPONSE_S = 0.06;

/* The wander grows, per second and per deviation, while the slips of so long lie further than
 * chance to one side. It sinks slowly, for a sway goes on through the far end's pauses. */
static const double BIAS_S = 0.3;
static const double CHANCE_DEVIATIONS = 2.5;
static const double RISE_PER_S = 2;
static const double FALL_PER_S = 0.3;
static const double MAX_SCORE = 3; /* deviations, so that no single hop decides */

/* In one bin a slip and an error of the path's phase are the same. A hop in which only so many bins
 * carry the measurement counts half. */
static const double FEW_BINS = 4;

static const double PULL_IN_S = 3;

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
        .wander_ppm = LEAST_WANDER_PPM,
        .rate = plausible(rate),
        .slip_variance = squared(FIRST_SLIP_S),
        .rate_variance = squared((rate != 0 ? STORED_PPM : UNKNOWN_PPM) * PPM),
    };
}

void drift_suggest(Drift* drift, double rate, double deviation)
{
    if (rate == plausible(rate) &&
        fabs(rate - drift->rate) >
            (ASTRAY_PPM + drift->wander_ppm) * PPM + ASTRAY_DEVIATIONS * deviation) {
        drift_start(drift, rate);
        drift->rate_variance = squared(ROUGH_PPM * PPM + deviation);
    }
}

/* The slip is moment / information, in seconds; its variance goes as 1 / information. */
typedef struct {
    double moment, information;
    double squares; /* of each bin's information */
} SlipMeasurement;

static void measure(const Comparison* comparison, double seconds, SlipMeasurement* sum)
{
    RealLanes moment = {0};
    RealLanes information = {0};
    RealLanes squares = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        const ComplexLanes* echo = &comparison->estimate.groups[g];
        const ComplexLanes* error = &comparison->error.groups[g];
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = bin_power(echo, lane);
            const float bin = (float)(g * LANES + lane);
            const float weight = bin / (comparison->noise[g].at[lane] + MISFIT * power + 1e-20F);
            moment.at[lane] +=
                weight * (error->re[lane] * echo->im[lane] - error->im[lane] * echo->re[lane]);
            const float share = weight * bin * power;
            information.at[lane] += share;
            squares.at[lane] += share * share;
        }
    }
    const double spacing = M_PI / seconds; /* of the bins, in radians per second */
    sum->moment += (double)lanes_sum(&moment) * spacing;
    sum->information += (double)lanes_sum(&information) * spacing * spacing;
    sum->squares += (double)lanes_sum(&squares) * squared(spacing * spacing);
}

static void steer_wander(Drift* drift, SlipMeasurement now, double seconds)
{
    const double score = clamp(now.moment / sqrt(now.information), -MAX_SCORE, MAX_SCORE);
    const double keep = retention(seconds, BIAS_S);
    const double bins = squared(now.information) / (now.squares + 1);
    drift->bias = keep * drift->bias + score * bins / (bins + FEW_BINS);
    drift->scatter = keep * keep * drift->scatter + score * score;
    const double deviations = fabs(drift->bias) / sqrt(drift->scatter + DEPENDENCE);
    const double growth = fmax(RISE_PER_S * (deviations - CHANCE_DEVIATIONS), -FALL_PER_S);
    drift->wander_ppm =
        clamp(drift->wander_ppm * exp(growth * seconds), LEAST_WANDER_PPM, MOST_WANDER_PPM);
}

static void follow(Drift* drift, SlipMeasurement now, double seconds)
{
    const double wander = squared(drift->wander_ppm * PPM);
    drift->slip_variance += seconds * (2 * drift->covariance + seconds * drift->rate_variance);
    drift->covariance += seconds * drift->rate_variance;
    drift->rate_variance += seconds * wander;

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

void drift_listen(Drift* drift, const Comparison comparisons[], uint32_t count, double seconds)
{
    SlipMeasurement now = {.information = 1};
    for (uint32_t p = 0; p < count; ++p) {
        measure(&comparisons[p], seconds, &now);
    }
    steer_wander(drift, now, seconds);
    if (drift->locked) {
        drift->locked_s += seconds;
        follow(drift, now, seconds);
    }
    drift->locked |= drift->wander_ppm > LOCK_WANDER_PPM;
}

bool drift_is_settled(const Drift* drift)
{
    return drift->locked_s > PULL_IN_S;
}
