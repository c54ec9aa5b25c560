#include "dsp/adapt/tracking/correction.h"

#include <string.h>

/* Of a term's energy, or of the noise: what is left of a term under this is rounding. */
static const double NEGLIGIBLE = 1e-5;

static double dot(const double a[TERMS], const double b[TERMS])
{
    double sum = 0;
    for (int j = 0; j < TERMS; ++j) {
        sum += a[j] * b[j];
    }
    return sum;
}

static void add_term(Ramp theta, const TickSignal* term, uint32_t first, uint32_t frames, float* to)
{
    for (uint32_t n = 0; !ramp_rests_at(theta, 0) && n < frames; ++n) {
        to[n] += ramp_value(theta, first + n) * term->at[WHITENING_ORDER + first + n];
    }
}

void correction_apply(const Correction* self, uint32_t first, uint32_t frames, float* estimate)
{
    for (int j = 0; j < TERMS; ++j) {
        add_term(self->applied[j], &self->terms[j], first, frames, estimate);
    }
}

void correction_add(const Correction* self, double share, float signal[TICK])
{
    for (int j = 0; j < TERMS; ++j) {
        add_term(ramp_at_rest((float)(share * self->theta[j])), &self->terms[j], 0, TICK, signal);
    }
}

NormalEquations correction_observe(const Correction* self, const ErrorWhitener* whitener,
                                   const float error[TICK])
{
    const SignalKernels* kernels = whitener->stft->spectrum.kernels;
    float white[TERMS][TICK];
    NormalEquations tick = {.error = (double)kernels->dot(error, error, TICK)};
    for (int i = 0; i < TERMS; ++i) {
        error_whitener_filter(whitener, &self->terms[i], white[i]);
        tick.cross[i] = (double)kernels->dot(white[i], error, TICK);
        for (int j = 0; j <= i; ++j) {
            tick.products[i][j] = tick.products[j][i] =
                (double)kernels->dot(white[i], white[j], TICK);
        }
    }
    return tick;
}

double correction_misfit(const Correction* self, const NormalEquations* tick)
{
    double energy = tick->error;
    for (int i = 0; i < TERMS; ++i) {
        energy += self->theta[i] * (dot(tick->products[i], self->theta) - 2 * tick->cross[i]);
    }
    return energy > 0 ? energy : 0;
}

/* The scalar measurement z = h'theta, with noise r. */
static void measure(Correction* self, const double h[TERMS], double z, double r)
{
    double k[TERMS];
    for (int i = 0; i < TERMS; ++i) {
        k[i] = dot(self->covariance[i], h);
    }
    const double inverse = 1 / (dot(k, h) + r);
    const double innovation = z - dot(self->theta, h);
    for (int i = 0; i < TERMS; ++i) {
        self->theta[i] += k[i] * innovation * inverse;
        for (int j = 0; j < TERMS; ++j) {
            self->covariance[i][j] -= k[i] * k[j] * inverse;
        }
    }
}

/* Gaussian elimination turns A and b into N scalar measurements with independent noise. */
static void measure_tick(Correction* self, const NormalEquations* tick, double noise)
{
    NormalEquations left = *tick;
    for (int i = 0; i < TERMS; ++i) {
        const double pivot = left.products[i][i];
        if (!(pivot > NEGLIGIBLE * (tick->products[i][i] + noise))) {
            continue;
        }
        const double inverse = 1 / pivot;
        double h[TERMS] = {0};
        for (int j = i; j < TERMS; ++j) {
            h[j] = left.products[i][j] * inverse;
        }
        measure(self, h, left.cross[i] * inverse, noise * inverse);
        for (int j = i + 1; j < TERMS; ++j) {
            left.cross[j] -= h[j] * left.cross[i];
            for (int k = j; k < TERMS; ++k) {
                left.products[j][k] -= h[j] * left.products[i][k];
            }
        }
    }
}

void correction_learn(Correction* self, const NormalEquations* tick, double noise,
                      double gain_variance, double term_variance)
{
    /* To have a variance of one is to know nothing of a gain, so none grows past that. */
    for (int j = 0; j < TERMS; ++j) {
        if (self->covariance[j][j] < 1) {
            self->covariance[j][j] += j == 0 ? gain_variance : term_variance;
        }
    }
    measure_tick(self, tick, noise);
    if (!isfinite(dot(self->theta, self->theta))) {
        memset(self->theta, 0, sizeof self->theta);
        memset(self->covariance, 0, sizeof self->covariance);
    }
}

void correction_aim(Correction* self, double share)
{
    for (int j = 0; j < TERMS; ++j) {
        self->applied[j] = (Ramp){self->applied[j].to, (float)(share * self->theta[j])};
    }
}

void correction_rescale(Correction* self, double scale)
{
    self->theta[0] += 1 - scale;
    for (int j = 0; j < TERMS; ++j) {
        self->theta[j] /= scale;
        self->applied[j].to = self->applied[j].from / (float)scale;
        scale_floats(self->terms[j].at, WHITENING_ORDER + TICK, (float)scale);
    }
}
