#include "dsp/input/curve_fit.h"

#include "dsp/base/numbers.h"
#include "dsp/input/curve.h"

#include <string.h>

enum {
    ESTIMATE = CURVE_SIGNALS, /* Y follows the echoes of the signals */
};

/* Of clear echo. Short, because the path changes with the curve. */
static const double MEMORY_S = 4;

/* Of the spectrum's mean |Y|^2 that counts as noise: distortion lies in the loud moments, which
 * must not be outweighed by the quiet ones. */
static const float MISFIT = 0.003F;

/* The precision of the prior c = 0, against that of one bin. */
static const double STIFFNESS = 10;

/* The precision that a stored curve begins with. */
static const double PRIOR_PRECISION = 1e4;

static const double MAX_SLOPE_CHANGE = 4;

CurveFit* curve_fit_new(Arena* arena, const Stft* stft)
{
    CurveFit* fit = ARENA_NEW(arena, CurveFit, 1);
    if (fit) {
        fit->stft = stft;
        fit->samples = ARENA_NEW(arena, float, 2 * stft->hop);
    }
    return fit;
}

void curve_fit_start(CurveFit* fit, const float c[CURVE_TERMS])
{
    const Stft* stft = fit->stft;
    float* samples = fit->samples;
    memset(fit, 0, sizeof *fit);
    fit->stft = stft;
    fit->samples = samples;
    for (uint32_t k = 0; k < CURVE_TERMS; ++k) {
        fit->normal[k][k] = c[k] != 0 ? PRIOR_PRECISION : 0;
        fit->normal[CURVE_TERMS][k] = PRIOR_PRECISION * (double)c[k];
    }
}

static void subtract(const float* a, const float* b, uint32_t frames, float* out)
{
    for (uint32_t n = 0; n < frames; ++n) {
        out[n] = a[n] - b[n];
    }
}

/* Takes the newest spectrum of a signal, and returns its echo. */
static StftFrame echo_of(CurveFit* fit, const CurveSamples* samples, uint32_t signal)
{
    const uint32_t size = 2 * fit->stft->hop;
    if (signal < CURVE_TERMS) {
        curve_ramp(signal, samples->straight - size, size, fit->samples);
    } else {
        subtract(samples->bent - size, samples->straight - size, size, fit->samples);
    }
    StftFrame* spectra = fit->signals[signal];
    memmove(spectra + 1, spectra, (CURVE_ROWS - 1) * sizeof(StftFrame));
    stft_take(fit->stft, (const float*[]){fit->samples + size}, 1, 0, spectra);
    StftFrame echo = {0};
    fit->stft->spectrum.kernels->add_spectra(spectra->groups, fit->path->groups, CURVE_ROWS,
                                             echo.groups, STFT_GROUPS);
    return echo;
}

/* Scales every bin by one over the root of its noise. Returns how clear the echo is, 0..1. */
static double weigh(const Comparison* comparison, StftFrame echoes[CURVE_SIGNALS + 1])
{
    const StftFrame* estimate = &echoes[ESTIMATE];
    const float floor = MISFIT * stft_frame_energy(estimate) / STFT_BINS + 1e-20F;
    RealLanes clarity = {0};
    for (int g = 0; g < STFT_GROUPS; ++g) {
        const float* noise = comparison->noise[g].at;
        RealLanes scale;
        for (int lane = 0; lane < LANES; ++lane) {
            const float echo = bin_power(&estimate->groups[g], lane);
            scale.at[lane] = 1 / sqrtf(noise[lane] + floor);
            clarity.at[lane] += echo / (echo + noise[lane] + floor);
        }
        for (uint32_t k = 0; k <= ESTIMATE; ++k) {
            for (int lane = 0; lane < LANES; ++lane) {
                echoes[k].groups[g].re[lane] *= scale.at[lane];
                echoes[k].groups[g].im[lane] *= scale.at[lane];
            }
        }
    }
    return (double)lanes_sum(&clarity) / STFT_BINS;
}

/* Whatever is in proportion to the estimate is taken out first. A change of loudness, or a muted
 * microphone, then teaches the curve nothing. */
static void accumulate(CurveFit* fit, const StftFrame echoes[CURVE_SIGNALS + 1], double keep)
{
    const double size = sqrt((double)stft_frame_energy(&echoes[ESTIMATE]) + 1e-3);
    double along[CURVE_SIGNALS];
    for (uint32_t i = 0; i < CURVE_SIGNALS; ++i) {
        along[i] = (double)stft_frame_correlation(&echoes[i], &echoes[ESTIMATE]) / size;
        for (uint32_t j = 0; j <= i && j < CURVE_TERMS; ++j) {
            const double product = (double)stft_frame_correlation(&echoes[i], &echoes[j]);
            fit->normal[i][j] = keep * fit->normal[i][j] + product - along[i] * along[j];
        }
    }
}

/* By Cholesky's method, on the lower triangle. The right side, being the last row, is carried along
 * through the forward substitution. */
static void solve(const CurveFit* fit, float c[CURVE_TERMS])
{
    double root[CURVE_SIGNALS][CURVE_TERMS];
    for (uint32_t j = 0; j < CURVE_TERMS; ++j) {
        for (uint32_t i = j; i < CURVE_SIGNALS; ++i) {
            double sum = fit->normal[i][j];
            for (uint32_t k = 0; k < j; ++k) {
                sum -= root[i][k] * root[j][k];
            }
            root[i][j] = i == j ? sqrt(fmax(sum, 0) + STIFFNESS) : sum / root[j][j];
        }
    }
    for (uint32_t j = CURVE_TERMS; j-- > 0;) {
        double sum = root[CURVE_TERMS][j];
        for (uint32_t i = j + 1; i < CURVE_TERMS; ++i) {
            sum -= root[i][j] * (double)c[i];
        }
        c[j] = (float)clamp(sum / root[j][j], -MAX_SLOPE_CHANGE, MAX_SLOPE_CHANGE);
    }
}

void curve_fit_learn(CurveFit* fit, const CurveSamples* samples, float c[CURVE_TERMS])
{
    const Stft* stft = fit->stft;
    fit->turn = (fit->turn + 1) % CURVE_ROWS;
    stft_take_path(stft, &samples->taps, 1, samples->length, fit->turn * stft->hop,
                   &fit->path[fit->turn]);
    StftFrame echoes[CURVE_SIGNALS + 1];
    for (uint32_t k = 0; k < CURVE_SIGNALS; ++k) {
        echoes[k] = echo_of(fit, samples, k);
    }
    echoes[ESTIMATE] = samples->comparison->estimate;
    stft_frame_accumulate(&echoes[CURVE_TERMS], 1, &samples->comparison->error);

    const double clarity = weigh(samples->comparison, echoes);
    accumulate(fit, echoes, retention(clarity * stft->hop_s, MEMORY_S));
    solve(fit, c);
}
