#include "dsp/adapt/two_path/foreground.h"

#include "dsp/base/numbers.h"

#include <string.h>

/* No real path gains 120 dB, and the convolver's floats cannot overflow below that. */
static const double LARGEST_TAP = 1e6;

void foreground_add(const Convolver* convolver, const Filter* filter, double sign,
                    double* const weights[])
{
    const size_t known = min_u32(convolver_length(convolver), filter->order);
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        for (uint32_t r = 0; r < filter->references; ++r) {
            const float* taps = convolver_taps(convolver, p, r);
            for (size_t k = 0; k < known; ++k) {
                weights[p][k * filter->references + r] += sign * (double)taps[k];
            }
        }
    }
}

void foreground_read(const Convolver* convolver, Filter* filter)
{
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        memset(filter->weights[p], 0, sizeof(double) * filter->order * filter->references);
    }
    foreground_add(convolver, filter, 1, filter->weights);
}

bool foreground_move(Convolver* convolver, const Filter* filter, double* const change[],
                     const Move moves[])
{
    const size_t known = convolver_length(convolver);
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        if (!(filter->algebra->dot(change[p], change[p], filter->size) <
              LARGEST_TAP * LARGEST_TAP)) {
            return false;
        }
        for (uint32_t r = 0; r < filter->references; ++r) {
            const float* taps = convolver_taps(convolver, p, r);
            float* draft = convolver_draft(convolver, p, r);
            for (size_t k = 0; k < filter->order; ++k) {
                const double held = k < known ? (double)taps[k] : 0;
                draft[k] = (float)(moves[p].gain * held +
                                   moves[p].share * change[p][k * filter->references + r]);
            }
        }
    }
    convolver_publish(convolver, filter->order);
    return true;
}
