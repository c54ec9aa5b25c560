/* The vector types of the kernel sources, which are built once per instruction set with its
 * ISA_NAME and VECTOR_BYTES. Plain C is the same source with one lane. */
#pragma once

#include <math.h>
#include <string.h>

#ifndef ISA_NAME
#define ISA_NAME baseline
#define VECTOR_BYTES 16
#endif

#if VECTOR_BYTES
typedef float Floats __attribute__((vector_size(VECTOR_BYTES)));
typedef double Doubles __attribute__((vector_size(VECTOR_BYTES)));
enum {
    FLOAT_LANES = VECTOR_BYTES / 4,
    DOUBLE_LANES = VECTOR_BYTES / 8
};
#else
typedef float Floats;
typedef double Doubles;
enum {
    FLOAT_LANES = 1,
    DOUBLE_LANES = 1
};
#endif

/* The name of this build's table, as ISA_DECLARE expects it. */
#define ISA_TABLE(name) ISA_JOIN(name, ISA_NAME)
#define ISA_JOIN(name, isa) ISA_PASTE(name, isa)
#define ISA_PASTE(name, isa) name##_##isa

/* Loads and stores need no alignment. */
static inline Floats load_floats(const float* from)
{
    Floats value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store_floats(float* to, Floats value)
{
    memcpy(to, &value, sizeof value);
}

static inline Doubles load_doubles(const double* from)
{
    Doubles value;
    memcpy(&value, from, sizeof value);
    return value;
}

static inline void store_doubles(double* to, Doubles value)
{
    memcpy(to, &value, sizeof value);
}

static inline Floats all_floats(float value)
{
    return value - (Floats){0};
}

/* Lane by lane, a > b ? yes : no. A NaN gives `no`. */
static inline Floats if_above(Floats a, Floats b, Floats yes, Floats no)
{
#if VECTOR_BYTES
    typedef int Mask __attribute__((vector_size(VECTOR_BYTES)));
    const Mask above = a > b;
    return (Floats)((above & (Mask)yes) | (~above & (Mask)no));
#else
    return a > b ? yes : no;
#endif
}

static inline Floats max_floats(Floats a, Floats b)
{
    return if_above(a, b, a, b);
}

static inline Floats min_floats(Floats a, Floats b)
{
    return if_above(b, a, a, b);
}

/* The compiler turns this into one instruction. */
static inline Floats root_floats(Floats value)
{
    float lanes[FLOAT_LANES];
    store_floats(lanes, value);
    for (int i = 0; i < FLOAT_LANES; ++i) {
        lanes[i] = sqrtf(lanes[i]);
    }
    return load_floats(lanes);
}

static inline float sum_floats(Floats value)
{
    float lanes[FLOAT_LANES];
    store_floats(lanes, value);
    for (int half = FLOAT_LANES / 2; half > 0; half /= 2) {
        for (int i = 0; i < half; ++i) {
            lanes[i] += lanes[half + i];
        }
    }
    return lanes[0];
}
