#include "dsp/volume.h"

#include "dsp/numbers.h"

/* Memories. A limiter attacks within milliseconds, and shows its nature over some words. */
static const double WARY_S = 0.01;
static const double KEEN_S = 0.005;
static const double UNREST_S = 3; /* of clear echo */
static const double CLARITY_S = 0.5;

static const double GLIDE_S = 0.002; /* to a new gain, without a click */

static const float NOISE_STEP = 0.7F; /* per slice */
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
static const float CLEAR_POWER = 4 * SLICE_BINS;

static const float MAX_GAIN = 4;
static const float SETTLED = 1e-4F; /* an excess 80 dB down is none */
static const float TINY = 1e-20F;

static float excess_of(float product, float power)
{
    return clampf((product - power) / (power + TINY), -1, MAX_GAIN - 1);
}

/* Sums over the bins of one slice. */
typedef struct {
    RealLanes product, power, echo, clarity, bins;
} Sums;

static Sums compare(Volume* volume, const Slice* d, const Slice* y)
{
    const float gain = 1 + volume->sure;
    Sums sums = {0};
    for (int g = 0; g < SLICE_GROUPS; ++g) {
        const ComplexLanes* heard = &d->groups[g];
        const ComplexLanes* echo = &y->groups[g];
        float* noise = volume->noise[g].at;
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

static void fit_warily(Volume* volume, const Slicer* slicer, const float* primary,
                       const float* estimate)
{
    Slice d;
    Slice y;
    slicer_take(slicer, &primary, 1, 0, &d);
    slicer_take(slicer, &estimate, 1, 0, &y);
    const Sums sums = compare(volume, &d, &y);
    const float keep = (float)retention(slicer->hop_s, WARY_S);
    volume->product = keep * volume->product + lanes_sum(&sums.product);
    volume->power = keep * volume->power + lanes_sum(&sums.power);
    const float step = (float)(slicer->hop_s / CLARITY_S);
    volume->echo += step * (lanes_sum(&sums.echo) - volume->echo);
    volume->clarity += step * (lanes_sum(&sums.clarity) - volume->clarity);

    const float excess = excess_of(volume->product, volume->power);
    const float doubt =
        DEVIATIONS * DEVIATIONS / (volume->power + 1e-6F) + LEAST_CHANGE * LEAST_CHANGE;
    const float breadth = fminf(1, lanes_sum(&sums.bins) / FEWEST_BINS);
    const float ratio = excess * excess / doubt * breadth * breadth;
    volume->sure = excess * breadth * breadth * (1 - 1 / (1 + ratio * ratio));
}

/* An echo that is on or off is not restless, and one that doubles is no more so than one that
 * halves. */
static void follow_unrest(Volume* volume, double seconds)
{
    const float gain = 1 + volume->sure;
    const float nearer = gain > 1 ? 1 / gain : gain;
    const float swing = 2 * nearer * (1 - nearer);
    const float step = (float)(seconds / UNREST_S) * fminf(1, volume->power / CLEAR_POWER);
    volume->unrest += step * (swing * swing - volume->unrest);
}

static float say_of_keen_fit(const Volume* volume)
{
    const float residue = volume->echo / (volume->clarity + volume->echo + TINY);
    const float unrest = fminf(volume->unrest, HIDDEN * residue);
    const float explained = volume->dy * (volume->dy / (volume->yy + TINY));
    const float unexplained = fmaxf(volume->dd - explained, 0) / (volume->yy + TINY);
    const float ratio = unrest / (LEAST_UNREST + UNEXPLAINED * unexplained);
    return 1 - 1 / (1 + ratio * ratio);
}

void volume_listen(Volume* volume, const Slicer* slicer, const Span* tick, uint32_t primary)
{
    const float* d = tick->primary[primary];
    const float* y = tick->estimate[primary];
    if (slicer_due(slicer, tick, SLICE_TURN_VOLUME) && !tick->onset) {
        fit_warily(volume, slicer, d + TICK, y + TICK);
        follow_unrest(volume, slicer->hop_s);
    }
    const float keep = (float)(KEEN_S / (KEEN_S + slicer->tick_s));
    volume->dy = keep * volume->dy + tick_product(d, y);
    volume->yy = keep * volume->yy + tick_product(y, y);
    volume->dd = keep * volume->dd + tick_product(d, d);
    const float keen = excess_of(volume->dy, volume->yy);
    const float excess = volume->sure + say_of_keen_fit(volume) * (keen - volume->sure);
    volume->excess = fabsf(excess) > SETTLED ? excess : 0;
}

void volume_begin_tick(Volume* volume, const Slicer* slicer, bool following)
{
    if (!following && (volume->yy != 0 || volume->excess != 0)) {
        *volume = (Volume){.applied = volume->applied};
    }
    const float way = volume->excess - volume->applied.to;
    const float step = (float)(slicer->tick_s / (slicer->tick_s + GLIDE_S));
    volume->applied.from = volume->applied.to;
    volume->applied.to = fabsf(way) > SETTLED ? volume->applied.to + step * way : volume->excess;
}

void volume_apply(const Volume* volume, uint32_t first, uint32_t frames, float* estimate)
{
    if (ramp_rests_at(volume->applied, 0)) {
        return;
    }
    for (uint32_t n = 0; n < frames; ++n) {
        estimate[n] *= 1 + ramp_value(volume->applied, first + n);
    }
}
