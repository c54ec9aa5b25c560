#include "dsp/adapt/motion.h"

#include "dsp/base/numbers.h"

/* The gain is measured over a phoneme. A change is suspected from the first of these deviations,
 * and is certain from twice that. At the second it is news, and stays so for a word. */
static const double GAIN_S = 0.03;
static const double GAIN_SUSPECT_DEVIATIONS = 5;
static const double GAIN_CHANGED_DEVIATIONS = 7;
static const double GAIN_NEWS_S = 0.5;
static const float MISFIT = 0.01F; /* of |Y|^2 that counts as noise, so that no few bins decide */

/* A path is restless if its gain changes for this share of some sentences, as behind a limiter. */
static const double RESTLESS_SHARE = 0.15;
static const double UNREST_S = 3;

/* Between these deviations of the trend P is reset more and more, at a rate times the misfit's
 * power. At the last rate, the path is as good as new. */
static const double TREND_S = 0.1;
static const double SUSPECT_DEVIATIONS = 10;
static const double CERTAIN_DEVIATIONS = 18;
static const double RESET_PER_S = 30;
static const double FAST_RESET = 0.3;

/* The process noise is steered until the trend stands at USUAL_DEVIATIONS. A still room ends at the
 * least. */
static const double LEAST_PROCESS_NOISE = 1e-6;
static const double MOST_PROCESS_NOISE = 0.05;
static const double USUAL_DEVIATIONS = 1.1;
static const double STEERING_PER_S = 2; /* per deviation */
static const double MOST_STEERING = 3;  /* deviations */

Motion motion_at_rest(void)
{
    return (Motion){.process_noise = LEAST_PROCESS_NOISE};
}

static Regression regress_error_on_estimate(const Comparison* comparison)
{
    Regression now = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        const ComplexLanes* y = &comparison->estimate.groups[g];
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = bin_power(y, lane);
            const float weight = 1 / (comparison->noise[g].at[lane] + MISFIT * power + 1e-20F);
            const float product = weight * bin_correlation(&comparison->error.groups[g], y, lane);
            now.sum.at[lane] += product;
            now.power.at[lane] += weight * power;
            now.scatter.at[lane] += product * product;
        }
    }
    return now;
}

void motion_watch_gain(Motion* self, const Comparison* comparison, bool settled, double seconds)
{
    const Regression now = regress_error_on_estimate(comparison);
    pooled_add(&self->gain, &now, retention(seconds, GAIN_S));
    self->gain.scatter += 1; /* so that a faint estimate proves nothing */
    const bool changed = fabs(pooled_deviations(&self->gain)) > GAIN_CHANGED_DEVIATIONS;
    self->gain_changed_s = changed ? GAIN_NEWS_S : self->gain_changed_s - seconds;
    self->gain_unrest += seconds / UNREST_S * ((changed && settled) - self->gain_unrest);
}

void motion_watch_trend(Motion* self, const Regression* trend, double seconds)
{
    pooled_add(&self->trend, trend, retention(seconds, TREND_S));
    const double deviations = pooled_deviations(&self->trend);
    const double misfit = pooled_slope(&self->trend);
    const double alarm =
        (deviations - SUSPECT_DEVIATIONS) / (CERTAIN_DEVIATIONS - SUSPECT_DEVIATIONS);
    self->reset = RESET_PER_S * clamp(alarm, 0, 1) * misfit * misfit;
    const double lag = clamp(deviations - USUAL_DEVIATIONS, -MOST_STEERING, MOST_STEERING);
    self->process_noise = clamp(self->process_noise * exp(STEERING_PER_S * seconds * lag),
                                LEAST_PROCESS_NOISE, MOST_PROCESS_NOISE);
}

double motion_misfit(const Motion* self)
{
    return clamp(fabs(pooled_deviations(&self->gain)) / GAIN_SUSPECT_DEVIATIONS - 1, 0, 1);
}

double motion_gain_error(const Motion* self)
{
    return motion_misfit(self) * pooled_slope(&self->gain);
}

double motion_unrest(const Motion* self)
{
    const double gain = self->gain_unrest / RESTLESS_SHARE;
    return gain * gain;
}

double motion_renewal(const Motion* self)
{
    return fmin(1, self->reset / FAST_RESET);
}
