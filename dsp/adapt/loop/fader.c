#include "dsp/adapt/loop/fader.h"

#include "dsp/base/numbers.h"

/* The variance that g gains in a second, over g^2: a fader that drifts by a decibel or so. */
static const double DRIFT_PER_S = 0.02;

static const float NOISE_STEP = 0.5F; /* per hop: large, to catch a talker's first syllable */
static const float MISFIT = 0.01F;    /* of |g Y|^2 that counts as noise, so no few bins decide */
static const double OVERLAP = 2;      /* the windows overlap, so each bin is half a measurement */

/* A misfit of so many deviations within a phoneme is a jump, and is followed at once. */
static const double RECENT_S = 0.03;
static const double JUMP_DEVIATIONS = 7;

/* A jump to this share of the gain a moment ago is more than a hand on a fader does. */
static const double DROPPED = 0.5;
static const double MOMENT_S = 0.15;

static const double ECHO_S = 0.7; /* some turns of the shift, over which the talker averages out */

Fader fader_at(double gain)
{
    return (Fader){.gain = gain, .earlier = gain};
}

Regression fader_regress(Fader* self, StftFrame* primary, const StftFrame* estimate, double seconds)
{
    const float gain = (float)self->gain;
    Regression hop = {0};
    RealLanes echo = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        const ComplexLanes* y = &estimate->groups[g];
        ComplexLanes* e = &primary->groups[g];
        float* noise = self->noise[g].at;
        group_add(e, -gain, y);
        for (int lane = 0; lane < LANES; ++lane) {
            const float power = bin_power(y, lane);
            const float correlation = bin_correlation(e, y, lane);
            noise[lane] += NOISE_STEP * (bin_power(e, lane) - noise[lane]);
            const float weight = 1 / (noise[lane] + MISFIT * gain * gain * power + 1e-20F);
            hop.sum.at[lane] += weight * correlation;
            hop.scatter.at[lane] += (weight * correlation) * (weight * correlation);
            hop.power.at[lane] += weight * power;
            echo.at[lane] +=
                gain * (gain * power + correlation) / (noise[lane] + gain * gain * power + 1e-20F);
        }
    }
    pooled_add(&self->recent, &hop, retention(seconds, RECENT_S));
    self->echo += seconds / ECHO_S * ((double)lanes_sum(&echo) / STFT_BINS - self->echo);
    return hop;
}

bool fader_is_off(const Fader* self)
{
    return fabs(pooled_deviations(&self->recent)) > JUMP_DEVIATIONS;
}

void fader_follow(Fader* self, const Regression* hop, double least, double seconds)
{
    const double square = self->gain * self->gain;
    const double misfit = pooled_slope(&self->recent);
    self->jumped = fader_is_off(self);
    self->variance = fmin(self->variance + DRIFT_PER_S * seconds * square, square) +
                     (self->jumped ? misfit * misfit : 0);
    self->variance /= 1 + self->variance * (double)lanes_sum(&hop->power) / OVERLAP;
    const double step =
        fmax(self->variance * (double)lanes_sum(&hop->sum) / OVERLAP, least - self->gain);
    self->gain += step;
    self->recent.sum -= step * self->recent.power;
    self->earlier += seconds / MOMENT_S * (self->gain - self->earlier);
}

bool fader_has_dropped(const Fader* self)
{
    return self->jumped && self->gain < DROPPED * self->earlier;
}
