/* Spectra as the vector kernels take them: in groups of neighbouring bins, one bin to a lane. */
#pragma once

#include <stdint.h>

enum {
    LANES = 16, /* floats in the widest vector */
};

typedef struct {
    float re[LANES], im[LANES];
} ComplexLanes;

typedef struct {
    float at[LANES];
} RealLanes;

/* Groups that hold the bins of a real transform of `size` samples. */
#define GROUPS_OF(size) ((size) / 2 / LANES + 1)

static inline float lanes_sum(const RealLanes* lanes)
{
    float sum = 0;
    for (int lane = 0; lane < LANES; ++lane) {
        sum += lanes->at[lane];
    }
    return sum;
}

static inline float bin_power(const ComplexLanes* group, int lane)
{
    return group->re[lane] * group->re[lane] + group->im[lane] * group->im[lane];
}

/* Re(a b*) */
static inline float bin_correlation(const ComplexLanes* a, const ComplexLanes* b, int lane)
{
    return a->re[lane] * b->re[lane] + a->im[lane] * b->im[lane];
}

static inline float group_energy(const ComplexLanes* group)
{
    RealLanes powers;
    for (int lane = 0; lane < LANES; ++lane) {
        powers.at[lane] = bin_power(group, lane);
    }
    return lanes_sum(&powers);
}

/* sum += factor term, which may be the same group */
static inline void group_add(ComplexLanes* sum, float factor, const ComplexLanes* term)
{
    const ComplexLanes copy = *term;
    for (int lane = 0; lane < LANES; ++lane) {
        sum->re[lane] += factor * copy.re[lane];
        sum->im[lane] += factor * copy.im[lane];
    }
}
