/* Complex arithmetic on one vector of lanes. */
#pragma once

#include "dsp/base/lanes.h"
#include "dsp/base/simd/vector.h"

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

static inline Floats load_reals(const RealLanes* from, uint32_t lane)
{
    return load_floats(from->at + lane);
}

static inline void store_reals(RealLanes* to, uint32_t lane, Floats value)
{
    store_floats(to->at + lane, value);
}

static inline void add_reals(RealLanes* sum, uint32_t lane, Floats value)
{
    store_reals(sum, lane, load_reals(sum, lane) + value);
}

/* Moves a mean by `step` of the way to `value`, and returns it. */
static inline Floats follow(RealLanes* mean, uint32_t lane, Floats value, float step)
{
    const Floats before = load_reals(mean, lane);
    const Floats after = before + step * (value - before);
    store_reals(mean, lane, after);
    return after;
}

static inline Complexes conjugate(Complexes a)
{
    return (Complexes){a.re, -a.im};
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

/* sum - a b* */
static inline Complexes subtract_conjugate_product(Complexes sum, Complexes a, Complexes b)
{
    return (Complexes){sum.re - a.re * b.re - a.im * b.im, sum.im - a.im * b.re + a.re * b.im};
}

static inline Complexes add_times(Complexes sum, Complexes a, Floats factor)
{
    return (Complexes){sum.re + a.re * factor, sum.im + a.im * factor};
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

/* a b* / (|a| |b|), or zero if either is next to nothing. */
static inline Complexes direction_between(Complexes a, Complexes b)
{
    const Floats sizes = root_floats(power(a)) * root_floats(power(b));
    return times(add_conjugate_product((Complexes){0}, a, b), 1 / (sizes + 1e-18F));
}
