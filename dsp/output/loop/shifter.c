/* Two chains of all-pass sections (a - z^-2) / (1 - a z^-2), the second a frame late, differ in
 * phase by a quarter turn. They are the two branches of an elliptic half-band filter, moved up by a
 * quarter of the rate: Valenzuela and Constantinides, "Digital signal processing schemes for
 * efficient interpolation and decimation" (1983). Their analytic signal is turned by a carrier. */
#include "dsp/output/loop/shifter.h"

#include "dsp/base/phasor.h"

/* From here up, the image that is shifted the other way is some 50 dB down. A lower edge, or
 * more sections, would delay the bass for longer. */
static const double LOWEST_HZ = 80;

/* Of a first-order high-pass. What lies lower is hardly shifted, and an offset would become a
 * rumble. */
static const double CUT_HZ = 20;

/* Of the theta series. The nome is under a half, so they fall very fast. */
static const int TERMS = 8;

static double arithmetic_geometric_mean(double a, double b)
{
    for (int i = 0; i < TERMS; ++i) {
        const double mean = (a + b) / 2;
        b = sqrt(a * b);
        a = mean;
    }
    return a;
}

/* Coefficient `index`, from 1, of the filter with selectivity k. */
static double coefficient(double k, int index)
{
    const double nome = exp(-M_PI * arithmetic_geometric_mean(1, sqrt(1 - k * k)) /
                            arithmetic_geometric_mean(1, k));
    const double angle = M_PI * index / (4 * SHIFTER_SECTIONS + 1);
    double odd = 0;
    double even = -0.5;
    for (int m = 0; m < TERMS; ++m) {
        const double sign = m % 2 ? -1 : 1;
        odd += sign * pow(nome, m * (m + 1)) * sin((2 * m + 1) * angle);
        even += sign * pow(nome, m * m) * cos(2 * m * angle);
    }
    const double square = sqrt(nome) * odd * odd / (even * even);
    const double damping = sqrt((1 - square * k) * (1 - square / k)) / (1 + square);
    return (1 - damping) / (1 + damping);
}

Shifter shifter_make(double rate)
{
    Shifter self = {.rate = rate, .cut = 2 * M_PI * CUT_HZ / rate, .carrier = 1, .step = 1};
    const double edge = tan(M_PI / 4 - M_PI * LOWEST_HZ / rate);
    for (int i = 0; i < 2 * SHIFTER_SECTIONS; ++i) {
        self.coefficients[i / 2][i % 2] = coefficient(edge * edge, i + 1);
    }
    return self;
}

void shifter_tune(Shifter* self, double hertz)
{
    self->carrier /= cabs(self->carrier);
    self->step = phasor(2 * M_PI * hertz / self->rate);
}

static double complex analytic(Shifter* self, double sample)
{
    double(*past)[2] = self->past[self->parity];
    double x[2] = {sample, self->late};
    for (int s = 0; s < SHIFTER_SECTIONS; ++s) {
        for (int chain = 0; chain < 2; ++chain) {
            const double y =
                self->coefficients[s][chain] * (x[chain] + past[s + 1][chain]) - past[s][chain];
            past[s][chain] = x[chain];
            x[chain] = y;
        }
    }
    past[SHIFTER_SECTIONS][0] = x[0];
    past[SHIFTER_SECTIONS][1] = x[1];
    self->late = sample;
    self->parity ^= 1;
    return complex_of(x[0], x[1]);
}

void shifter_process(Shifter* self, float* samples, uint32_t frames)
{
    for (uint32_t n = 0; n < frames; ++n) {
        const double passed = (double)samples[n] - self->rumble;
        self->rumble += self->cut * passed;
        samples[n] = (float)creal(analytic(self, passed) * self->carrier);
        self->carrier *= self->step;
    }
}
