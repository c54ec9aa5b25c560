/* A call of each kernel that multiplies and adds, at a usual size. */
#pragma once

#include "dsp/base/simd/isa.h"

/* Calls a kernel once, and returns the floating-point operations that this takes. */
typedef double Call(Isa isa);

typedef struct {
    const char* kernel;
    Call* call;
    bool in_double;
    const char* size;
} Workload;

/* The last has no kernel. */
extern const Workload WORKLOADS[];
