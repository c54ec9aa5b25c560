#include "host-test/bench/peak_kernels.h"

#include "dsp/base/simd/vector.h"

enum {
    CHAINS = 14, /* all of SSE's registers but the two for constants */
    ROUNDS = 1000,
};

/* The volatile values keep the compiler from knowing the result, or dropping it. */
#define PEAK(name, Vector, lanes)                                                                  \
    static double name(void)                                                                       \
    {                                                                                              \
        volatile Vector opaque = (Vector){0} + 1;                                                  \
        const Vector factor = opaque / 2;                                                          \
        const Vector term = opaque;                                                                \
        Vector chains[CHAINS];                                                                     \
        for (int c = 0; c < CHAINS; ++c) {                                                         \
            chains[c] = opaque;                                                                    \
        }                                                                                          \
        for (int round = 0; round < ROUNDS; ++round) {                                             \
            for (int c = 0; c < CHAINS; ++c) {                                                     \
                chains[c] = chains[c] * factor + term;                                             \
            }                                                                                      \
        }                                                                                          \
        for (int c = 0; c < CHAINS; ++c) {                                                         \
            opaque = chains[c];                                                                    \
        }                                                                                          \
        return 2.0 * ROUNDS * CHAINS * (lanes);                                                    \
    }

PEAK(floats, Floats, FLOAT_LANES)
PEAK(doubles, Doubles, DOUBLE_LANES)

const PeakKernels ISA_TABLE(peak_kernels) = {floats, doubles};
