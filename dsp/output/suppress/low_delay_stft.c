#include "dsp/output/suppress/low_delay_stft.h"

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

LowDelayStft low_delay_stft_make(Arena* arena, uint32_t hop)
{
    LowDelayStft self = {.hop = hop, .size = FFT_MIN_SIZE};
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

void low_delay_stft_analyse(const LowDelayStft* stft, const float* end, Complex* bins)
{
    const size_t length = ANALYSIS_HOPS * stft->hop;
    const float* from = end - length;
    for (size_t n = 0; n < length; ++n) {
        stft->samples[n] = from[n] * stft->analysis[n];
    }
    memset(stft->samples + length, 0, (stft->size - length) * sizeof(float));
    fft_forward(stft->size, stft->samples, bins);
}

void low_delay_stft_synthesise(const LowDelayStft* stft, Complex* bins, float* restrict out)
{
    const size_t hop = stft->hop;
    const float* from = stft->samples + (ANALYSIS_HOPS - SYNTHESIS_HOPS) * hop;
    fft_inverse(stft->size, bins, stft->samples);
    for (size_t n = 0; n < hop; ++n) {
        out[n] = out[hop + n] + from[n] * stft->synthesis[n];
        out[hop + n] = from[hop + n] * stft->synthesis[hop + n];
    }
}
