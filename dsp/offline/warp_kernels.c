#include "dsp/offline/warp_kernels.h"

#include "dsp/base/simd/vector.h"

static void resample(const SincTable* table, const float* x, double place, double step, float* out,
                     uint32_t count)
{
    const uint32_t taps = table->taps;
    for (uint32_t n = 0; n < count; ++n) {
        const double fine = (place + n * step) * SINC_PHASES;
        const int64_t whole = (int64_t)fine;
        const float blend = (float)(fine - (double)whole);
        const float* phase = table->phases + (uint64_t)whole % SINC_PHASES * taps;
        const float* near = x + (uint64_t)whole / SINC_PHASES + 1 - taps / 2;
        Floats early = {0};
        Floats late = {0};
        for (uint32_t k = 0; k < taps; k += FLOAT_LANES) {
            early += load_floats(phase + k) * load_floats(near + k);
            late += load_floats(phase + taps + k) * load_floats(near + k);
        }
        out[n] = sum_floats(early + blend * (late - early));
    }
}

const WarpKernels ISA_TABLE(warp_kernels) = {resample};
