#include "dsp/adapt/loop/fader.h"

#include "dsp/base/numbers.h"

/* The variance that g gains in a second, over g^2: a fader that drifts by a decibel or so. */
static const double DRIFT_PER_S = 0.02;

static const float POWER_STEP = 0.5F; /* per hop: large, to catch a talker's first syllable */
static const float TONE_STEP = 0.25F; /* the same, for telling a tone from noise */

static const float MISFIT = 0.01F; /* of |g Y|^2 that counts as noise, so no few bins decide */
static const double OVERLAP = 2;   /* the windows overlap, so each bin is half a measurement */

/* A misfit of so many deviations within a phoneme is a jump. For a moment g may then drift as fast
 * as it likes. Against a faint echo, a held note could pass for one. */
static const double RECENT_S = 0.03;
static const double JUMP_DEVIATIONS = 5.5;
static const double CLEAR_ECHO = 0.04;
static const double MOMENT_S = 0.15;
static const double JUMP_DRIFT_PER_S = 3;

static const double LARGEST = 1e7; /* of g: far beyond any room, and far within a float */

static const double ECHO_S = 0.7; /* some turns of the shift, over which the talker averages out */

Fader fader_at(double gain)
{
    return (Fader){.gain = gain, .earlier = gain};
}

/* How much of each bin is new. A held note's bins say the same thing hop after hop, and what they
 * say turns with the shift, so they must not count as so many witnesses. */
static RealLanes follow_error(FaderBins* bins, const ComplexLanes* e)
{
    RealLanes novelty;
    for (int lane = 0; lane < LANES; ++lane) {
        const float power = bin_power(e, lane);
        const float across = e->im[lane] * bins->last.re[lane] - e->re[lane] * bins->last.im[lane];
        bins->lagged.re[lane] +=
            TONE_STEP * (bin_correlation(e, &bins->last, lane) - bins->lagged.re[lane]);
        bins->lagged.im[lane] += TONE_STEP * (across - bins->lagged.im[lane]);
        bins->power.at[lane] += TONE_STEP * (power - bins->power.at[lane]);
        bins->noise.at[lane] += POWER_STEP * (power - bins->noise.at[lane]);
        const float tone = sqrtf(bin_power(&bins->lagged, lane)) / (bins->power.at[lane] + 1e-20F);
        const float rest = 1 - tone * tone;
        novelty.at[lane] = rest > 0 ? rest * rest : 0;
    }
    bins->last = *e;
    return novelty;
}

Regression fader_regress(Fader* self, StftFrame* primary, const StftFrame* estimate, double seconds)
{
    const float gain = (float)self->gain;
    Regression hop = {0};
    RealLanes echo = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        const ComplexLanes* y = &estimate->groups[g];
        ComplexLanes* e = &primary->groups[g];
        group_add(e, -gain, y);
        const RealLanes novelty = follow_error(&self->bins[g], e);
        for (int lane = 0; lane < LANES; ++lane) {
            const float noise = self->bins[g].noise.at[lane] + 1e-20F;
            const float power = bin_power(y, lane);
            const float correlation = bin_correlation(e, y, lane);
            const float weight = novelty.at[lane] / (noise + MISFIT * gain * gain * power);
            hop.sum.at[lane] += weight * correlation;
            hop.scatter.at[lane] += (weight * correlation) * (weight * correlation);
            hop.power.at[lane] += weight * power;
            echo.at[lane] += gain * (gain * power + correlation) / (noise + gain * gain * power);
        }
    }
    pooled_add(&self->recent, &hop, retention(seconds, RECENT_S));
    self->echo += seconds / ECHO_S * ((double)lanes_sum(&echo) / STFT_BINS - self->echo);
    return hop;
}

void fader_follow(Fader* self, const Regression* hop, double least, double seconds)
{
    const bool off = fabs(pooled_deviations(&self->recent)) > JUMP_DEVIATIONS;
    const bool jumped = self->jumping_s > 0;
    self->jumping_s = off && self->echo > CLEAR_ECHO ? MOMENT_S : self->jumping_s - seconds;
    if (self->jumping_s <= 0) {
        self->earlier += (jumped ? 1 : seconds / MOMENT_S) * (self->gain - self->earlier);
    }
    const double square = pow(fmax(self->gain, self->earlier), 2);
    const double drift = self->jumping_s > 0 ? JUMP_DRIFT_PER_S : DRIFT_PER_S;
    self->variance = fmin(self->variance + drift * seconds * square, square);
    self->variance /= 1 + self->variance * (double)lanes_sum(&hop->power) / OVERLAP;
    const double step = clamp(self->variance * (double)lanes_sum(&hop->sum) / OVERLAP,
                              least - self->gain, fmax(least, LARGEST) - self->gain);
    self->gain += step;
    self->recent.sum -= step * self->recent.power;
}

double fader_loss(const Fader* self)
{
    const double left = self->gain / self->earlier;
    return self->jumping_s > 0 ? fmax(0, 1 - left * left) : 0;
}
