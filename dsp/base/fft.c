/* FFTW's planner is global and not thread-safe. The plugin therefore links a private copy of FFTW,
 * which neither the host nor another plugin can reach, and one lock orders our own instances.
 *
 * Plans are estimated, not measured, so that every run computes the same bits. They are out of
 * place and unbuffered, because FFTW's buffered plans allocate each time they execute. */
#include "dsp/base/fft.h"

#include <fftw3.h>
#include <pthread.h>

enum {
    SIZES = 8
};
_Static_assert(FFT_MIN_SIZE << (SIZES - 1) == FFT_MAX_SIZE, "one plan per power of two");

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned shares;
static fftwf_plan forward_plans[SIZES];
static fftwf_plan inverse_plans[SIZES];

static void destroy_plans(void)
{
    for (int i = 0; i < SIZES; ++i) {
        fftwf_destroy_plan(forward_plans[i]);
        fftwf_destroy_plan(inverse_plans[i]);
        forward_plans[i] = inverse_plans[i] = NULL;
    }
}

static bool make_plans(void)
{
    const unsigned flags = FFTW_ESTIMATE | FFTW_NO_BUFFERING;
    float* samples = fftwf_alloc_real(FFT_MAX_SIZE);
    fftwf_complex* bins = fftwf_alloc_complex(FFT_MAX_SIZE / 2 + 1);
    bool made = samples && bins;
    for (int i = 0; made && i < SIZES; ++i) {
        forward_plans[i] = fftwf_plan_dft_r2c_1d(FFT_MIN_SIZE << i, samples, bins, flags);
        inverse_plans[i] = fftwf_plan_dft_c2r_1d(FFT_MIN_SIZE << i, bins, samples, flags);
        made = forward_plans[i] && inverse_plans[i];
    }
    fftwf_free(samples);
    fftwf_free(bins);
    if (!made) {
        destroy_plans();
    }
    return made;
}

bool fft_acquire(void)
{
    pthread_mutex_lock(&lock);
    const bool acquired = shares > 0 || make_plans();
    shares += acquired;
    pthread_mutex_unlock(&lock);
    return acquired;
}

void fft_release(void)
{
    pthread_mutex_lock(&lock);
    if (--shares == 0) {
        destroy_plans();
    }
    pthread_mutex_unlock(&lock);
}

static int size_index(uint32_t size)
{
    return __builtin_ctz(size / FFT_MIN_SIZE);
}

void fft_forward(uint32_t size, float* samples, Complex* bins)
{
    fftwf_execute_dft_r2c(forward_plans[size_index(size)], samples, (fftwf_complex*)bins);
}

void fft_inverse(uint32_t size, Complex* bins, float* samples)
{
    fftwf_execute_dft_c2r(inverse_plans[size_index(size)], (fftwf_complex*)bins, samples);
}
