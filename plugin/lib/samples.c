#include "plugin/lib/samples.h"

#include <math.h>
#include <string.h>

/* A power of two, so that a sample that passes through keeps its bits. */
static const float FULL_SCALE = 32768;

void samples_read(Samples from, uint32_t channels, uint32_t channel, size_t first, uint32_t frames,
                  float* to)
{
    if (from.interleaved) {
        for (uint32_t n = 0; n < frames; ++n) {
            to[n] = (float)from.interleaved[(first + n) * channels + channel] / FULL_SCALE;
        }
    } else if (from.planes && from.planes[channel]) {
        memcpy(to, from.planes[channel] + first, frames * sizeof(float));
    } else {
        memset(to, 0, frames * sizeof(float));
    }
}

void samples_write_s16(const float* from, uint32_t frames, int16_t* to, size_t stride)
{
    for (uint32_t n = 0; n < frames; ++n) {
        to[n * stride] = (int16_t)lrintf(fminf(fmaxf(FULL_SCALE * from[n], INT16_MIN), INT16_MAX));
    }
}
