/* Complex arithmetic on one vector of lanes. */
#pragma once

#include "dsp/lanes.h"
#include "dsp/simd/vector.h"

typedef struct {
    Floats re, im;
} Complexes;

static inline Complexes load_complexes(const ComplexLanes* from, uint32_t lane)
{
    return (Complexes){load_floats(from->re + lane), load_floats(from->im + lane)};
}

static inline void store_complexes(ComplexLanes* to, uint32_t lane, Complexes value)
{
    store_floats(to->re + lane, value.re);
    store_floats(to->im + lane, value.im);
}

/* sum + a b */
static inline Complexes add_product(Complexes sum, Complexes a, Complexes b)
{
    return (Complexes){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

/* sum + a b* */
static inline Complexes add_conjugate_product(Complexes sum, Complexes a, Complexes b)
{
    return (Complexes){sum.re + a.re * b.re + a.im * b.im, sum.im + a.im * b.re - a.re * b.im};
}

static inline Complexes difference(Complexes a, Complexes b)
{
    return (Complexes){a.re - b.re, a.im - b.im};
}

static inline Complexes times(Complexes a, Floats factor)
{
    return (Complexes){a.re * factor, a.im * factor};
}

/* Re(a b*) */
static inline Floats correlation(Complexes a, Complexes b)
{
    return a.re * b.re + a.im * b.im;
}

static inline Floats power(Complexes a)
{
    return correlation(a, a);
}
