#include "dsp/fir/dead_time.h"

#include "dsp/base/numbers.h"

#include <string.h>

/* Of the largest tap: a smaller one is not the first arrival. */
static const float ARRIVAL = 0.15F;

/* Before that tap: the rise of a loudspeaker's response, and a converter's ringing. */
static const double RISE_S = 0.001;

static float largest(const float* taps, uint32_t length)
{
    float most[8] = {0};
    for (uint32_t k = 0; k + 8 <= length; k += 8) {
        for (uint32_t i = 0; i < 8; ++i) {
            const float size = fabsf(taps[k + i]);
            most[i] = size > most[i] ? size : most[i];
        }
    }
    for (uint32_t i = 1; i < 8; ++i) {
        most[0] = fmaxf(most[0], most[i]);
    }
    return most[0];
}

void dead_time_clear(float* taps, uint32_t length, double rate)
{
    const float least = ARRIVAL * largest(taps, length);
    uint32_t first = 0;
    while (first < length && fabsf(taps[first]) < least) {
        ++first;
    }
    first -= min_u32(first, (uint32_t)(RISE_S * rate));
    memset(taps, 0, first * sizeof(float));
}
