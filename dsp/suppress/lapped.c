#include "dsp/suppress/lapped.h"

#include <math.h>
#include <string.h>

static double squared(double x)
{
    return x * x;
}

/* `time` is in hops. */
static double analysis_window(double time)
{
    const double peak = ANALYSIS_HOPS - 1;
    return time < peak ? squared(sin(M_PI_2 * time / peak)) : cos(M_PI_2 * (time - peak));
}

static double synthesis_window(double time)
{
    return squared(sin(M_PI_2 * time)) / analysis_window(ANALYSIS_HOPS - SYNTHESIS_HOPS + time);
}

/* Returns the window's energy. */
static double tabulate(double (*window)(double), uint32_t hops, uint32_t hop, double gain,
                       float* to)
{
    double energy = 0;
    for (uint32_t n = 0; n < hops * hop; ++n) {
        const double value = gain * window((n + 0.5) / hop);
        to[n] = (float)value;
        energy += squared(value);
    }
    return energy;
}

Lapped lapped_make(Arena* arena, uint32_t hop)
{
    Lapped self = {.hop = hop, .size = FFT_MIN_SIZE};
    while (self.size < ANALYSIS_HOPS * hop) {
        self.size *= 2;
    }
    self.analysis = ARENA_NEW(arena, float, ANALYSIS_HOPS* hop);
    self.synthesis = ARENA_NEW(arena, float, SYNTHESIS_HOPS* hop);
    self.samples = ARENA_NEW(arena, float, self.size);
    if (!arena->failed) {
        const double in = tabulate(analysis_window, ANALYSIS_HOPS, hop, 1, self.analysis);
        const double out =
            tabulate(synthesis_window, SYNTHESIS_HOPS, hop, 1.0 / self.size, self.synthesis);
        self.noise_gain = (float)(self.size * out / hop * in);
    }
    return self;
}

void lapped_analyse(const Lapped* lapped, const float* end, Complex* bins)
{
    const size_t length = ANALYSIS_HOPS * lapped->hop;
    const float* from = end - length;
    for (size_t n = 0; n < length; ++n) {
        lapped->samples[n] = from[n] * lapped->analysis[n];
    }
    memset(lapped->samples + length, 0, (lapped->size - length) * sizeof(float));
    fft_forward(lapped->size, lapped->samples, bins);
}

void lapped_synthesise(const Lapped* lapped, Complex* bins, float* restrict out)
{
    const size_t hop = lapped->hop;
    const float* from = lapped->samples + (ANALYSIS_HOPS - SYNTHESIS_HOPS) * hop;
    fft_inverse(lapped->size, bins, lapped->samples);
    for (size_t n = 0; n < hop; ++n) {
        out[n] = out[hop + n] + from[n] * lapped->synthesis[n];
        out[hop + n] = from[hop + n] * lapped->synthesis[hop + n];
    }
}
