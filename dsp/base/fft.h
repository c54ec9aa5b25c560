/* Real transforms of the power-of-two sizes, on FFTW. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    FFT_MIN_SIZE = 128,
    FFT_MAX_SIZE = 16384
};

typedef struct {
    float re, im;
} Complex;

/* Takes and gives up a share in the plans, which all instances have in common. These two lock and
 * allocate. The transforms do neither, and may run on any thread while a share is held. */
bool fft_acquire(void);
void fft_release(void);

/* `size` samples to size / 2 + 1 bins. Buffers are distinct, and aligned to 32 bytes. */
void fft_forward(uint32_t size, float* samples, Complex* bins);

/* The reverse, scaled up by `size`. It destroys `bins`. */
void fft_inverse(uint32_t size, Complex* bins, float* samples);
