/* What the kernels in double need beyond arithmetic: sums, roots, and moves between lanes. */
#pragma once

#include "dsp/base/simd/vector.h"

#include <math.h>
#include <stdint.h>

typedef union {
    Doubles all;
    double lane[DOUBLE_LANES];
} Lanes;

static inline Doubles spread(double value)
{
    return value - (Doubles){0};
}

/* Adds by halves, which shortens the chain of sums. */
static inline double sum_lanes(Doubles value)
{
    Lanes sums = {value};
    for (int half = DOUBLE_LANES / 2; half > 0; half /= 2) {
        for (int l = 0; l < half; ++l) {
            sums.lane[l] += sums.lane[l + half];
        }
    }
    return sums.lane[0];
}

#if VECTOR_BYTES

/* All ones in the lanes where a condition holds. */
typedef int64_t Mask __attribute__((vector_size(VECTOR_BYTES)));

static inline Doubles choose(Mask mask, Doubles yes, Doubles no)
{
    return (Doubles)(((Mask)yes & mask) | ((Mask)no & ~mask));
}

/* The compiler makes one instruction of this. */
static inline Doubles roots(Doubles value)
{
    Doubles root;
    for (int l = 0; l < DOUBLE_LANES; ++l) {
        root[l] = sqrt(value[l]);
    }
    return root;
}

#else

typedef int Mask;

static inline Doubles choose(Mask mask, Doubles yes, Doubles no)
{
    return mask ? yes : no;
}

static inline Doubles roots(Doubles value)
{
    return sqrt(value);
}

#endif

/* Moves every lane up by one, and puts `first` in lane 0. */
static inline Doubles shift_in(double first, Doubles value)
{
    const Lanes from = {value};
    Lanes to = {.lane = {first}};
    for (int l = 1; l < DOUBLE_LANES; ++l) {
        to.lane[l] = from.lane[l - 1];
    }
    return to.all;
}
