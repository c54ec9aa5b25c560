/* The short spectra that the observers work on: Hann windows that overlap by half, of which only
 * the lowest bins are kept, up to some 6 kHz. That is where loudspeakers and voices are. */
#pragma once

#include "dsp/base/span.h"
#include "dsp/base/spectrum.h"

#include <stdbool.h>

enum {
    STFT_BINS = 128,
    STFT_GROUPS = STFT_BINS / LANES
};

typedef struct {
    ComplexLanes groups[STFT_GROUPS];
} StftFrame;

typedef struct {
    Spectrum spectrum;
    uint32_t hop; /* B, frames; a window is 2B long */
    double hop_s, tick_s;
    float* window;
} Stft;

Stft stft_make(Arena* arena, double rate, Isa isa);

/* Observers take their spectra in different ticks of a hop, as far as it has enough. */
enum {
    STFT_TURN_COMPARISON = 0,
    STFT_TURN_ALIGNER = 1,
    STFT_TURN_WHITENER = 3,
    STFT_TURN_CURVE = 6,
};

static inline bool stft_due(const Stft* stft, const Span* tick, uint32_t turn)
{
    return tick->time % stft->hop == turn * TICK % stft->hop;
}

/* The spectrum of a mix of `count` signals, in the window that ends `age` frames before `ends`. */
void stft_take(const Stft* stft, const float* const ends[], uint32_t count, uint32_t age,
               StftFrame* to);

/* The same of a path's taps, in the window that is centred on tap `centre`, which is time zero. */
void stft_take_path(const Stft* stft, float* const taps[], uint32_t count, uint32_t length,
                    uint32_t centre, StftFrame* to);

/* The sum over the bins of Re(a b*) */
float stft_frame_correlation(const StftFrame* a, const StftFrame* b);

static inline float stft_frame_energy(const StftFrame* spectrum)
{
    return stft_frame_correlation(spectrum, spectrum);
}

/* sum = keep sum + term */
void stft_frame_accumulate(StftFrame* restrict sum, float keep, const StftFrame* restrict term);
