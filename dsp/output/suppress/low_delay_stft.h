/* A lapped transform that resolves like a window of four hops, and delays by only two.
 *
 * The analysis window rises over three hops and falls over the newest. The synthesis window covers
 * the last two, where the product of both is a Hann window: asymmetric windows, after Mauler and
 * Martin. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/fft.h"

enum {
    ANALYSIS_HOPS = 4,
    SYNTHESIS_HOPS = 2
};

typedef struct {
    uint32_t hop;     /* frames                            */
    uint32_t size;    /* of the transform                  */
    float* analysis;  /* [ANALYSIS_HOPS hop]               */
    float* synthesis; /* [SYNTHESIS_HOPS hop], over `size` */
    float* samples;   /* [size], scratch                   */
    float noise_gain; /* in power, from random bins through synthesis and analysis */
} LowDelayStft;

LowDelayStft low_delay_stft_make(Arena* arena, uint32_t hop);

/* Transforms the frames before `end` into size / 2 + 1 bins. */
void low_delay_stft_analyse(const LowDelayStft* stft, const float* end, Complex* bins);

/* Moves `out`, [SYNTHESIS_HOPS hop], on by a hop and adds the bins to it, which completes its first
 * hop. It destroys `bins`. */
void low_delay_stft_synthesise(const LowDelayStft* stft, Complex* bins, float* out);
