#include "host-test/demo/stage_room.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

static const double RINGING_S = 0.25;

enum {
    SIZE = 1 << 18 /* frames, for bins that are far narrower than the room's peaks */
};

static double largest_gain(Signal response)
{
    static fftwf_complex bins[SIZE / 2 + 1];
    fftwf_plan plan = fftwf_plan_dft_r2c_1d(SIZE, (float*)bins, bins, FFTW_ESTIMATE);
    memset(bins, 0, sizeof bins);
    memcpy(bins, response.samples, response.frames * sizeof(float));
    fftwf_execute(plan);
    fftwf_destroy_plan(plan);
    float gain = 0;
    for (size_t k = 0; k <= SIZE / 2; ++k) {
        gain = fmaxf(gain, hypotf(bins[k][0], bins[k][1]));
    }
    return (double)gain;
}

Signal stage_room(double rate)
{
    const Signal response = without_rumble(room(rate, RINGING_S, 1));
    return scaled(response, -20 * log10(largest_gain(response)));
}
