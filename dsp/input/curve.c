#include "dsp/input/curve.h"

#include <math.h>

/* About 4.5 dB apart from -34 dBFS up, which follows a soft clipper to within some -40 dB. */
static const float KNOTS[CURVE_TERMS / 2] = {0, 0.02F, 0.035F, 0.06F, 0.1F, 0.17F, 0.3F, 0.5F};

void curve_ramp(uint32_t term, const float* x, uint32_t frames, float* out)
{
    const float sign = term % 2 ? -1 : 1;
    const float knot = KNOTS[term / 2];
    for (uint32_t n = 0; n < frames; ++n) {
        const float beyond = sign * x[n] - knot;
        out[n] = sign * (beyond + fabsf(beyond)) / 2;
    }
}

void curve_apply(const float c[CURVE_TERMS], float* x, uint32_t frames)
{
    float bend[TICK] = {0};
    for (uint32_t k = 0; k < CURVE_TERMS; ++k) {
        float ramp[TICK];
        curve_ramp(k, x, frames, ramp);
        for (uint32_t n = 0; n < frames; ++n) {
            bend[n] += c[k] * ramp[n];
        }
    }
    for (uint32_t n = 0; n < frames; ++n) {
        x[n] += bend[n];
    }
}
