#include "dsp/base/simd/isa.h"

#include <stdlib.h>
#include <string.h>

const char* isa_name(Isa isa)
{
    static const char* const names[ISA_COUNT] = {"plain", "baseline", "avx2", "avx512"};
    return names[isa];
}

bool isa_supported(Isa isa)
{
#ifdef __x86_64__
    if (isa == ISA_AVX2) {
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    }
    if (isa == ISA_AVX512) {
        return __builtin_cpu_supports("avx512f");
    }
#endif
    return isa <= ISA_BASELINE;
}

Isa isa_select(void)
{
    const char* forced = getenv("QUELL_ISA");
    Isa widest = ISA_PLAIN;
    for (Isa isa = ISA_PLAIN; isa < ISA_COUNT; ++isa) {
        if (!isa_supported(isa)) {
            continue;
        }
        if (forced && strcmp(forced, isa_name(isa)) == 0) {
            return isa;
        }
        widest = isa;
    }
    return widest;
}
