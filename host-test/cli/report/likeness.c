#include "host-test/cli/report/likeness.h"

#include <math.h>
#include <string.h>

enum {
    SEGMENT = LIKENESS_SIZE / 2,
    MAX_SEGMENTS = 16, /* about 30 s of sound: over longer, clock drift smears the peak */
};

/* A segment then spans 2 s, twice the longest delay. */
static const double LOW_RATE = 4000;

/* The share of one input's energy that the other may leave unexplained. */
static const double IDENTICAL_RESIDUE = 1e-4;

/* A clear peak stands this far above the RMS of all lags, and above every lag of the other sign. */
static const double OVER_RMS = 10;
static const double OVER_OTHER_SIDE = 2;

static uint32_t decimation(double rate)
{
    return (uint32_t)lround(rate / LOW_RATE);
}

static bool sounds(const float segment[SEGMENT])
{
    bool heard = false;
    for (uint32_t n = 0; n < SEGMENT; ++n) {
        heard |= fabsf(segment[n]) > 1e-3F;
    }
    return heard;
}

static void end_segment(Likeness* likeness)
{
    for (uint32_t i = 0; i < INPUTS; ++i) {
        fft_forward(LIKENESS_SIZE, likeness->segments[i], likeness->bins[i]);
    }
    for (uint32_t k = 0; k < LIKENESS_BINS; ++k) {
        const Complex d = likeness->bins[TRACK_PRIMARY][k];
        const Complex x = likeness->bins[TRACK_REFERENCE][k];
        likeness->cross[k][0] += (double)(d.re * x.re + d.im * x.im);
        likeness->cross[k][1] += (double)(d.im * x.re - d.re * x.im);
        likeness->power[TRACK_PRIMARY][k] += (double)(d.re * d.re + d.im * d.im);
        likeness->power[TRACK_REFERENCE][k] += (double)(x.re * x.re + x.im * x.im);
    }
    likeness->segment_count += sounds(likeness->segments[TRACK_REFERENCE]);
    memset(likeness->segments, 0, sizeof likeness->segments);
    likeness->filled = 0;
}

/* The difference keeps DC and rumble from leaking across the spectrum of an unwindowed segment. */
static void end_low_sample(Likeness* likeness)
{
    for (uint32_t i = 0; i < INPUTS; ++i) {
        likeness->segments[i][likeness->filled] = likeness->sum[i] - likeness->previous[i];
        likeness->previous[i] = likeness->sum[i];
        likeness->sum[i] = 0;
    }
    likeness->summed = 0;
    if (++likeness->filled == SEGMENT) {
        end_segment(likeness);
    }
}

void likeness_add(Likeness* likeness, double rate, const Block* block)
{
    const uint32_t step = decimation(rate);
    for (uint32_t n = 0; n < block->frames; ++n) {
        const float d = block_mix(block, TRACK_PRIMARY, n);
        const float x = block_mix(block, TRACK_REFERENCE, n);
        likeness->energy[TRACK_PRIMARY] += (double)d * (double)d;
        likeness->energy[TRACK_REFERENCE] += (double)x * (double)x;
        likeness->product += (double)d * (double)x;
        if (likeness->segment_count < MAX_SEGMENTS) {
            likeness->sum[TRACK_PRIMARY] += d;
            likeness->sum[TRACK_REFERENCE] += x;
            if (++likeness->summed == step) {
                end_low_sample(likeness);
            }
        }
    }
}

bool likeness_identical(const Likeness* likeness)
{
    const double both = likeness->energy[TRACK_PRIMARY] * likeness->energy[TRACK_REFERENCE];
    return likeness->product * likeness->product > (1 - IDENTICAL_RESIDUE) * both;
}

/* Negative lags are in the second half. */
static const float* correlate(Likeness* likeness)
{
    Complex* coherence = likeness->bins[0];
    for (uint32_t k = 0; k < LIKENESS_BINS; ++k) {
        const double scale =
            sqrt(likeness->power[TRACK_PRIMARY][k] * likeness->power[TRACK_REFERENCE][k]) + 1e-30;
        coherence[k] = (Complex){(float)(likeness->cross[k][0] / scale),
                                 (float)(likeness->cross[k][1] / scale)};
    }
    fft_inverse(LIKENESS_SIZE, coherence, likeness->segments[0]);
    return likeness->segments[0];
}

double likeness_lag_ms(Likeness* likeness, double rate)
{
    end_segment(likeness);
    const float* correlation = correlate(likeness);
    uint32_t peaks[2] = {0, SEGMENT}; /* among the lags from 0 up, and among those below */
    double energy = 0;
    for (uint32_t n = 0; n < LIKENESS_SIZE; ++n) {
        uint32_t* peak = &peaks[n / SEGMENT];
        *peak = fabsf(correlation[n]) > fabsf(correlation[*peak]) ? n : *peak;
        energy += (double)(correlation[n] * correlation[n]);
    }
    const double follows = (double)fabsf(correlation[peaks[0]]);
    const double leads = (double)fabsf(correlation[peaks[1]]);
    const double threshold =
        fmax(OVER_RMS * sqrt(energy / LIKENESS_SIZE), OVER_OTHER_SIDE * fmin(follows, leads));
    const double lag = follows > leads ? peaks[0] : (double)peaks[1] - LIKENESS_SIZE;
    return fmax(follows, leads) > threshold ? 1000 * lag * decimation(rate) / rate : (double)NAN;
}
