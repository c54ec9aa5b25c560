/* The grid that the suppressor thinks in: hops of 5 ms, and bands about as wide as the ear's.
 * Bands are triangles that reach from one neighbour's centre to the other's. */
#pragma once

#include "dsp/base/fft.h"

enum {
    HOPS_PER_S = 200,
    BANDS = 32,             /* those above half the rate stay empty        */
    FIRST_VOICE_BAND = 1,   /* from 100 Hz                                 */
    END_OF_VOICE_BANDS = 25 /* to 10 kHz: where a talker is listened for */
};

static const float HOP_S = 1.0F / HOPS_PER_S;

/* Keeps a quotient of powers finite. It lies far under the noise of 24-bit audio. */
static const float NO_POWER = 1e-15F;

typedef struct {
    uint32_t count;            /* bands under half the rate                       */
    uint32_t first[BANDS + 1]; /* the first bin from each centre on, then the end */
    float offset[BANDS];       /* of that bin from the centre, in spacings        */
    float slope[BANDS];        /* spacings per bin                                */
    float width[BANDS];        /* bins                                            */
} CriticalBands;

/* One hop's spectra, summed over each band. */
typedef struct {
    float error[BANDS];     /* |E|^2    */
    float estimate[BANDS];  /* |Y|^2    */
    float reference[BANDS]; /* |X|^2, of all references */
} BandPowers;

/* For transforms of `size` samples, which last at least four hops. */
CriticalBands critical_bands_make(double rate, uint32_t size);

BandPowers critical_bands_measure(const CriticalBands* bands, const Complex* error,
                                  const Complex* estimate);

/* Adds each band's power in `bins` to `power`. */
void critical_bands_add_power(const CriticalBands* bands, const Complex* bins, float power[BANDS]);

/* Draws a line through the bands' values, and writes its height at every bin. */
void critical_bands_spread(const CriticalBands* bands, const float values[BANDS], float* bins);

static inline float sum_of_bands(const float values[BANDS], uint32_t first, uint32_t end)
{
    float sum = 0;
    for (uint32_t b = first; b < end; ++b) {
        sum += values[b];
    }
    return sum;
}

static inline float sum_of_all(const float values[BANDS])
{
    return sum_of_bands(values, 0, BANDS);
}

static inline float sum_of_voice(const float values[BANDS])
{
    return sum_of_bands(values, FIRST_VOICE_BAND, END_OF_VOICE_BANDS);
}

/* The sum of a[b] c[b], in eight strands so that it compiles to vector code. */
static inline float product_of_bands(const float a[BANDS], const float c[BANDS])
{
    float sums[BANDS / 4];
    for (uint32_t b = 0; b < BANDS / 4; ++b) {
        sums[b] = a[b] * c[b] + a[b + 8] * c[b + 8] + a[b + 16] * c[b + 16] + a[b + 24] * c[b + 24];
    }
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) +
           ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

/* `from` at a share of 0, and `to` at 1. */
static inline float between(float from, float to, float share)
{
    return from + share * (to - from);
}

/* Moves a one-pole average on by a hop. */
static inline float followed(float mean, float value, float seconds)
{
    return mean + (value - mean) * (1 / (1 + seconds * HOPS_PER_S));
}

/* Unlike fminf and fmaxf, these compile to one vector instruction. */
static inline float lesser(float a, float b)
{
    return a < b ? a : b;
}

static inline float greater(float a, float b)
{
    return a > b ? a : b;
}

/* How many of the voice bands hold any power, or 1 if none does. */
static inline float voice_bands_in(const float power[BANDS])
{
    int count = 0;
    for (uint32_t b = FIRST_VOICE_BAND; b < END_OF_VOICE_BANDS; ++b) {
        count += power[b] > NO_POWER;
    }
    return greater((float)count, 1);
}
