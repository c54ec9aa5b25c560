#include "dsp/volume.h"

#include "dsp/numbers.h"

#define WARY_S TUNE(vquick, 0.01)
#define KEEN_S TUNE(vkeen, 0.005)
#define GLIDE_S TUNE(vglide, 0.002)
#define UNREST_S TUNE(vslow, 3) /* of clear echo */
#define CLARITY_S TUNE(vcl, 0.5)

#define NOISE_STEP TUNE(vnew, 0.7)
#define MISFIT TUNE(vshare, 0.01) /* of |Y|^2 that counts as error, so that no few bins decide */

/* A change is believed by half when it is this many deviations above chance, or this large. */
#define DEVIATIONS TUNE(vz, 2.5)
#define LEAST_CHANGE TUNE(vmin, 0.01)

/* The keen fit has half the say when the unrest is this large, and this share of what the fit
 * leaves unexplained. The unrest counts up to HIDDEN times the residue of the clearest bins. */
#define LEAST_UNREST TUNE(vf, 3e-3)
#define UNEXPLAINED TUNE(vv, 0.03)
#define HIDDEN TUNE(vh, 3)

static const float MAX_GAIN = 4;
static const float SETTLED = 1e-4F; /* an excess 80 dB down is none */
static const float TINY = 1e-20F;

static float excess_of(float product, float power)
{
    return (float)clamp((product - power) / (power + TINY), -1, MAX_GAIN - 1);
}

/* Sums over the bins of one slice. */
typedef struct {
    RealLanes product, power, echo, clarity;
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
    const float ratio = excess * excess / doubt;
    volume->sure = excess * (1 - 1 / (1 + ratio * ratio));
}

/* An echo that is on or off is not restless, and one that doubles is no more so than one that
 * halves. */
static void follow_unrest(Volume* volume, double seconds)
{
    const float gain = 1 + volume->sure;
    const float nearer = gain > 1 ? 1 / gain : gain;
    const float swing = 2 * nearer * (1 - nearer);
    const float step =
        (float)(seconds / UNREST_S) * fminf(1, volume->power / (TUNE(vpow, 4) * SLICE_BINS));
    volume->unrest += step * (swing * swing - volume->unrest);
}

static float say_of_keen_fit(const Volume* volume)
{
    const float residue = volume->echo / (volume->clarity + volume->echo + TINY);
    const float unrest = fminf(volume->unrest, HIDDEN * residue);
    const float explained = volume->dy * (volume->dy / (volume->yy + TINY));
    const float unexplained = fmaxf(volume->dd - explained, 0) / (volume->yy + TINY);
    const float ratio = unrest / (LEAST_UNREST + UNEXPLAINED * unexplained);
    TRACE(13, 10 * log10(volume->unrest + 1e-9));
    TRACE(14, 10 * log10(residue + 1e-9));
    return 1 - 1 / (1 + ratio * ratio);
}

void volume_listen(Volume* volume, const Slicer* slicer, const Span* tick, uint32_t primary)
{
    const float* d = tick->primary[primary];
    const float* y = tick->estimate[primary];
    if (slicer_due(slicer, tick, SLICE_TURN_VOLUME)) {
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
    TRACE(6, excess);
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
