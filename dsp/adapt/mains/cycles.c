#include "dsp/adapt/mains/cycles.h"

#include "dsp/base/numbers.h"

#include <string.h>

enum {
    WINDOW_POINTS = WINDOW_CYCLES * CYCLE_POINTS
};

/* Of the rate. A harmonic any nearer to half of it would meet its own image. */
static const double HIGHEST = 0.48;

CycleBank cycle_bank_make(Arena* arena, double rate, Isa isa)
{
    const CycleBank bank = {.rate = rate,
                            .spectrum = spectrum_make(arena, CYCLE_POINTS, isa),
                            .window = ARENA_NEW(arena, float, WINDOW_POINTS)};
    for (uint32_t n = 0; bank.window && n < WINDOW_POINTS; ++n) {
        bank.window[n] = (float)((1 - cos(2 * M_PI * n / WINDOW_POINTS)) / WINDOW_CYCLES);
    }
    return bank;
}

uint32_t cycle_bank_harmonics(const CycleBank* bank, double hertz)
{
    return min_u32(HUM_HARMONICS, (uint32_t)(HIGHEST * bank->rate / hertz));
}

Cycles cycles_make(Arena* arena)
{
    return (Cycles){.points = ARENA_NEW(arena, float, WINDOW_POINTS + 1)};
}

void cycles_restart(Cycles* self, double hertz)
{
    *self = (Cycles){.hertz = hertz, .filling = WINDOW_CYCLES, .points = self->points};
    memset(self->points, 0, (WINDOW_POINTS + 1) * sizeof(float));
}

/* Each sample is shared between the two points beside it. */
uint32_t cycles_listen(Cycles* self, const CycleBank* bank, const float* samples, uint32_t frames)
{
    float* newest = self->points + WINDOW_POINTS - CYCLE_POINTS;
    const double step = self->hertz / bank->rate;
    double phase = self->phase;
    uint32_t n = 0;
    for (; n < frames && phase < 1; ++n) {
        const double place = phase * CYCLE_POINTS;
        const int point = (int)place;
        const float later = (float)(place - point) * samples[n];
        newest[point] += samples[n] - later;
        newest[point + 1] += later;
        phase += step;
    }
    self->phase = phase;
    return n;
}

/* Makes up for what the straight lines take from harmonic k + 1. */
static double emphasis(uint32_t k)
{
    const double angle = M_PI * (k + 1) / CYCLE_POINTS;
    return 1 + angle * angle / 3;
}

static void analyse(const Cycles* self, const CycleBank* bank, Harmonics* heard)
{
    const Spectrum* spectrum = &bank->spectrum;
    const double step = self->hertz / bank->rate;
    const uint32_t count = cycle_bank_harmonics(bank, self->hertz);
    spectrum_fold(spectrum, CYCLE_POINTS, self->points, bank->window, WINDOW_POINTS);
    fft_forward(CYCLE_POINTS, spectrum->samples, spectrum->bins);
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        const Complex bin = spectrum->bins[k + 1];
        const double scale = k < count ? 2 * step * emphasis(k) : 0;
        heard->at[k] = scale * complex_of((double)bin.re, (double)bin.im);
    }
}

bool cycles_turn(Cycles* self, const CycleBank* bank, Harmonics* heard)
{
    const uint32_t kept = WINDOW_POINTS - CYCLE_POINTS + 1;
    self->filling -= self->filling > 0;
    if (self->filling == 0) {
        analyse(self, bank, heard);
    }
    memmove(self->points, self->points + CYCLE_POINTS, kept * sizeof(float));
    memset(self->points + kept, 0, CYCLE_POINTS * sizeof(float));
    self->phase -= 1;
    return self->filling == 0;
}

const float* cycle_bank_render(const CycleBank* bank, const Harmonics* harmonics)
{
    const Spectrum* spectrum = &bank->spectrum;
    memset(spectrum->bins, 0, (CYCLE_POINTS / 2 + 1) * sizeof(Complex));
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        const double complex bin = harmonics->at[k] * (emphasis(k) / 2);
        spectrum->bins[k + 1] = (Complex){(float)creal(bin), (float)cimag(bin)};
    }
    fft_inverse(CYCLE_POINTS, spectrum->bins, spectrum->samples);
    return spectrum->samples;
}

void harmonics_turn(Harmonics* harmonics, double angle, double gain)
{
    const double complex step = phasor(angle);
    double complex factor = gain;
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        factor *= step;
        harmonics->at[k] *= factor;
    }
}
