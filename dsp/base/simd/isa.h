/* The instruction sets that every kernel is built for, and the choice among them. */
#pragma once

#include <stdbool.h>

typedef enum {
    ISA_PLAIN,    /* scalar C, which the others are tested against */
    ISA_BASELINE, /* SSE2 or NEON */
    ISA_AVX2,     /* with FMA */
    ISA_AVX512,
    ISA_COUNT,
} Isa;

const char* isa_name(Isa isa);

bool isa_supported(Isa isa);

/* The widest that this processor runs, or the one that QUELL_ISA names if it runs that. */
Isa isa_select(void);

/* Declares the tables that a kernel source defines, one per instruction set, and `name(isa)`, which
 * picks one. */
#ifdef __x86_64__
#define ISA_DECLARE(Type, name)                                                                    \
    extern const Type name##_plain, name##_baseline, name##_avx2, name##_avx512;                   \
    static inline const Type* name(Isa isa)                                                        \
    {                                                                                              \
        return (const Type*[]){&name##_plain, &name##_baseline, &name##_avx2,                      \
                               &name##_avx512}[isa];                                               \
    }
#else
#define ISA_DECLARE(Type, name)                                                                    \
    extern const Type name##_plain, name##_baseline;                                               \
    static inline const Type* name(Isa isa)                                                        \
    {                                                                                              \
        return isa == ISA_PLAIN ? &name##_plain : &name##_baseline;                                \
    }
#endif
