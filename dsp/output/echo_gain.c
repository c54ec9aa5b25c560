#include "dsp/output/echo_gain.h"

#include "dsp/base/numbers.h"

/* Memories. A limiter attacks within milliseconds, and shows its nature over some words. */
static const double WARY_S = 0.01;
static const double KEEN_S = 0.005;
static const double UNREST_S = 3; /* of clear echo */
static const double CLARITY_S = 0.5;

static const double GLIDE_S = 0.002; /* to a new gain, without a click */

static const float NOISE_STEP = 0.7F; /* per spectrum */
static const float MISFIT = 0.01F; /* of |Y|^2 that counts as error, so that no few bins decide */

/* A change is believed by half when it is this many deviations above chance, or this large. */
static const float DEVIATIONS = 2.5F;
static const float LEAST_CHANGE = 0.01F;

/* The keen fit has half the say when the unrest is this large, and this share of what the fit
 * leaves unexplained. The unrest counts up to HIDDEN times the residue of the clearest bins. */
static const float LEAST_UNREST = 1e-3F;
static const float UNEXPLAINED = 0.03F;
static const float HIDDEN = 3;

/* A talker's harmonic can sit on a tone, and pass for a change. It cannot on this many bins. */
static const float FEWEST_BINS = 24;

/* The wary fit's precision when a gain explains the echo well. A moved path never reaches it. */
static const float CLEAR_POWER = 4 * STFT_BINS;

static const float MAX_GAIN = 4;
static const float SETTLED = 1e-4F; /* an excess 80 dB down is none */
static const float TINY = 1e-20F;

static float excess_of(float product, float power)
{
    return clampf((product - power) / (power + TINY), -1, MAX_GAIN - 1);
}

/* Sums over the bins of one spectrum. */
typedef struct {
    RealLanes product, power, echo, clarity, bins;
} Sums;

static Sums compare(EchoGain* self, const StftFrame* d, const StftFrame* y)
{
    const float gain = 1 + self->sure;
    Sums sums = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        const ComplexLanes* heard = &d->groups[g];
        const ComplexLanes* echo = &y->groups[g];
        float* noise = self->noise[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            const float re = heard->re[lane] - gain * echo->re[lane];
            const float im = heard->im[lane] - gain * echo->im[lane];
            const float power = bin_power(echo, lane);
            noise[lane] += NOISE_STEP * (re * re + im * im - noise[lane]);
            const float weight = 1 / (noise[lane] + MISFIT * power + TINY);
            sums.product.at[lane] += weight * bin_correlation(heard, echo, lane);
            sums.power.at[lane] += weight * power;
            sums.bins.at[lane] += power / (power + noise[lane] + TINY);
            sums.echo.at[lane] += power;
            sums.clarity.at[lane] += power * (power / (noise[lane] + SETTLED * power + TINY));
        }
    }
    return sums;
}

static void fit_warily(EchoGain* self, const Stft* stft, const float* primary,
                       const float* estimate)
{
    StftFrame d;
    StftFrame y;
    stft_take(stft, &primary, 1, 0, &d);
    stft_take(stft, &estimate, 1, 0, &y);
    const Sums sums = compare(self, &d, &y);
    const float keep = (float)retention(stft->hop_s, WARY_S);
    self->product = keep * self->product + lanes_sum(&sums.product);
    self->power = keep * self->power + lanes_sum(&sums.power);
    const float step = (float)(stft->hop_s / CLARITY_S);
    self->echo += step * (lanes_sum(&sums.echo) - self->echo);
    self->clarity += step * (lanes_sum(&sums.clarity) - self->clarity);

    const float excess = excess_of(self->product, self->power);
    const float doubt =
        DEVIATIONS * DEVIATIONS / (self->power + 1e-6F) + LEAST_CHANGE * LEAST_CHANGE;
    const float breadth = fminf(1, lanes_sum(&sums.bins) / FEWEST_BINS);
    const float ratio = excess * excess / doubt * breadth * breadth;
    self->sure = excess * breadth * breadth * (1 - 1 / (1 + ratio * ratio));
}

/* An echo that is on or off is not restless, and one that doubles is no more so than one that
 * halves. */
static void follow_unrest(EchoGain* self, double seconds)
{
    const float gain = 1 + self->sure;
    const float nearer = gain > 1 ? 1 / gain : gain;
    const float swing = 2 * nearer * (1 - nearer);
    const float step = (float)(seconds / UNREST_S) * fminf(1, self->power / CLEAR_POWER);
    self->unrest += step * (swing * swing - self->unrest);
}

static float say_of_keen_fit(const EchoGain* self)
{
    const float residue = self->echo / (self->clarity + self->echo + TINY);
    const float unrest = fminf(self->unrest, HIDDEN * residue);
    const float explained = self->dy * (self->dy / (self->yy + TINY));
    const float unexplained = fmaxf(self->dd - explained, 0) / (self->yy + TINY);
    const float ratio = unrest / (LEAST_UNREST + UNEXPLAINED * unexplained);
    return 1 - 1 / (1 + ratio * ratio);
}

void echo_gain_listen(EchoGain* self, const Stft* stft, const Span* tick, uint32_t primary)
{
    const float* d = tick->primary[primary];
    const float* y = tick->estimate[primary];
    if (stft_due(stft, tick, STFT_TURN_GAIN) && !tick->onset) {
        fit_warily(self, stft, d + TICK, y + TICK);
        follow_unrest(self, stft->hop_s);
    }
    const float keep = (float)(KEEN_S / (KEEN_S + stft->tick_s));
    self->dy = keep * self->dy + tick_product(d, y);
    self->yy = keep * self->yy + tick_product(y, y);
    self->dd = keep * self->dd + tick_product(d, d);
    const float keen = excess_of(self->dy, self->yy);
    const float excess = self->sure + say_of_keen_fit(self) * (keen - self->sure);
    self->excess = fabsf(excess) > SETTLED ? excess : 0;
}

void echo_gain_begin_tick(EchoGain* self, const Stft* stft, bool following)
{
    if (!following && (self->yy != 0 || self->excess != 0)) {
        *self = (EchoGain){.applied = self->applied};
    }
    const float way = self->excess - self->applied.to;
    const float step = (float)(stft->tick_s / (stft->tick_s + GLIDE_S));
    self->applied.from = self->applied.to;
    self->applied.to = fabsf(way) > SETTLED ? self->applied.to + step * way : self->excess;
}

void echo_gain_apply(const EchoGain* self, uint32_t first, uint32_t frames, float* estimate)
{
    if (ramp_rests_at(self->applied, 0)) {
        return;
    }
    for (uint32_t n = 0; n < frames; ++n) {
        estimate[n] *= 1 + ramp_value(self->applied, first + n);
    }
}
