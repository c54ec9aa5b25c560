#include "dsp/align/drift.h"

#include "dsp/numbers.h"

static const double MAX_RATE_PPM = 500;

void drift_start(Drift* drift, double rate)
{
    *drift = (Drift){
        .locked = rate != 0,
        .rate = clamp(rate, -MAX_RATE_PPM * 1e-6, MAX_RATE_PPM * 1e-6),
        .slip_variance = 1e-10,
        .rate_variance = rate != 0 ? 1e-12 : pow(TUNE(dp0, 50) * 1e-6, 2),
    };
}

/* The slip is moment / information, in seconds; its variance goes as 1 / information. */
typedef struct {
    double moment, information;
} Measurement;

static Measurement measure(Drift* drift, const Slicer* slicer, const Slice* d, const Slice* y)
{
    RealLanes moment = {0};
    RealLanes information = {0};
    const float share = TUNE(dshare, 1e-3);
    for (int g = 0; g < SLICE_GROUPS; ++g) {
        const ComplexLanes* echo = &y->groups[g];
        float* noise = drift->noise[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            const float re = d->groups[g].re[lane] - echo->re[lane];
            const float im = d->groups[g].im[lane] - echo->im[lane];
            const float power = bin_power(echo, lane);
            noise[lane] += 0.5F * (re * re + im * im - noise[lane]);
            const float bin = (float)(g * LANES + lane);
            const float weight = bin / (noise[lane] + share * power + 1e-20F);
            moment.at[lane] += weight * (re * echo->im[lane] - im * echo->re[lane]);
            information.at[lane] += weight * bin * power;
        }
    }
    const double spacing = M_PI / slicer->hop_s; /* of the bins, in radians per second */
    return (Measurement){(double)lanes_sum(&moment) * spacing,
                         (double)lanes_sum(&information) * spacing * spacing};
}

static void watch(Drift* drift, Measurement now, double seconds)
{
    /* in deviations, and bounded, so that no single hop decides */
    const double score = clamp(now.moment / sqrt(now.information + 1), -3, 3);
    const double keep = retention(seconds, TUNE(dwatch, 2));
    drift->lean = keep * drift->lean + score;
    drift->spread = keep * keep * drift->spread + score * score;
    const double z = drift->lean / sqrt(drift->spread + 10);
    TRACE(12, z);
    drift->locked = fabs(z) > TUNE(dz, 9);
}

static void follow(Drift* drift, Measurement now, double seconds)
{
    drift->slip_variance += seconds * (2 * drift->covariance + seconds * drift->rate_variance +
                                       pow(TUNE(dq, 1) * 1e-6, 2));
    drift->covariance += seconds * drift->rate_variance;
    drift->rate_variance += seconds * pow(TUNE(dqr, 0.3) * 1e-6, 2);

    const double slip = now.moment / (now.information + 1);
    const double noise =
        TUNE(dr, 10) / (now.information + 1) + drift->slip_variance * TUNE(dlag, 0.06) / seconds;
    const double total = drift->slip_variance + noise;
    const double slip_gain = drift->slip_variance / total;
    const double rate_gain = drift->covariance / total;
    TRACE(12, slip * 1e6 * (slip_gain > 0.01));
    drift->push = slip_gain * slip / seconds;
    drift->rate = clamp(drift->rate + rate_gain * slip, -MAX_RATE_PPM * 1e-6, MAX_RATE_PPM * 1e-6);
    drift->rate_variance -= rate_gain * drift->covariance;
    drift->covariance *= 1 - slip_gain;
    drift->slip_variance *= 1 - slip_gain;
}

void drift_listen(Drift* drift, const Slicer* slicer, const Layout* layout, const Span* tick)
{
    const float* primary[MAX_CHANNELS];
    const float* estimate[MAX_CHANNELS];
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        primary[p] = tick->primary[p] + TICK;
        estimate[p] = tick->estimate[p] + TICK;
    }
    Slice d;
    Slice y;
    slicer_take(slicer, primary, layout->primaries, 0, &d);
    slicer_take(slicer, estimate, layout->primaries, 0, &y);
    const Measurement now = measure(drift, slicer, &d, &y);
    if (drift->locked) {
        follow(drift, now, slicer->hop_s);
    } else {
        watch(drift, now, slicer->hop_s);
    }
}
