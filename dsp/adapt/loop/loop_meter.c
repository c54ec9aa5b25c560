#include "dsp/adapt/loop/loop_meter.h"

#include "dsp/base/numbers.h"

/* Longer than a singer's glide, which looks like a loop while it lasts. */
static const double COHERENT_S = 1;

static const double RUNG_S = 3;

static ComplexLanes phases_of(const ComplexLanes* group)
{
    ComplexLanes phases;
    for (int lane = 0; lane < LANES; ++lane) {
        const float inverse = 1 / sqrtf(bin_power(group, lane) + 1e-30F);
        phases.re[lane] = group->re[lane] * inverse;
        phases.im[lane] = group->im[lane] * inverse;
    }
    return phases;
}

static ComplexLanes turn(const ComplexLanes* group, Complex by)
{
    ComplexLanes turned;
    for (int lane = 0; lane < LANES; ++lane) {
        turned.re[lane] = group->re[lane] * by.re - group->im[lane] * by.im;
        turned.im[lane] = group->re[lane] * by.im + group->im[lane] * by.re;
    }
    return turned;
}

/* `step` is exp(-j theta) times the share that this hop has in a mean. */
static double follow_band(MeterBand* band, const Stft* stft, const ComplexLanes* spectrum,
                          uint32_t oldest, Complex step)
{
    const SignalKernels* kernels = stft->spectrum.kernels;
    const float keep = 1 - (float)(stft->hop_s / COHERENT_S);
    ComplexLanes now = phases_of(spectrum);
    const ComplexLanes with = turn(&now, step);
    const ComplexLanes against = turn(&now, (Complex){step.re, -step.im});
    for (uint32_t l = 0; l < METER_LAGS; ++l) {
        const ComplexLanes* past = &band->past[(oldest + l) % METER_LAGS];
        kernels->average_products(&with, past, keep, &band->with[l], 1);
        kernels->average_products(&against, past, keep, &band->against[l], 1);
    }
    scale_floats(now.im, LANES, -1);
    band->past[oldest] = now;
    const float* plus = (const float*)band->with;
    const float* minus = (const float*)band->against;
    const uint32_t count = 2 * LANES * METER_LAGS;
    return (double)(kernels->dot(plus, plus, count) - kernels->dot(minus, minus, count)) / LANES;
}

void loop_meter_listen(LoopMeter* self, const Stft* stft, const float* end, double shift_hz)
{
    const uint32_t size = 2 * stft->hop;
    const uint32_t groups = min_u32(METER_GROUPS, stft->hop / LANES);
    ComplexLanes spectrum[METER_GROUPS];
    spectrum_fold(&stft->spectrum, size, end - size, stft->window, size);
    spectrum_forward_low(&stft->spectrum, size, groups, spectrum, 1);

    self->turned = fmod(self->turned + 2 * M_PI * shift_hz * stft->hop_s, 2 * M_PI);
    const double share = stft->hop_s / COHERENT_S;
    const Complex step = {(float)(share * cos(self->turned)), (float)(-share * sin(self->turned))};
    self->ringing = self->rung = 0;
    for (uint32_t g = 0; g < groups; ++g) {
        MeterBand* band = &self->bands[g];
        const double ringing = follow_band(band, stft, &spectrum[g], self->oldest, step);
        band->rung += stft->hop_s / RUNG_S * (ringing - band->rung);
        self->ringing = fmax(self->ringing, ringing);
        self->rung = fmax(self->rung, band->rung);
    }
    self->oldest = (self->oldest + 1) % METER_LAGS;
}

void loop_meter_scale(LoopMeter* self, float scale)
{
    for (uint32_t g = 0; g < METER_GROUPS; ++g) {
        MeterBand* band = &self->bands[g];
        for (uint32_t l = 0; l < METER_LAGS; ++l) {
            group_add(&band->with[l], scale - 1, &band->with[l]);
            group_add(&band->against[l], scale - 1, &band->against[l]);
        }
    }
    self->ringing *= (double)(scale * scale);
}
