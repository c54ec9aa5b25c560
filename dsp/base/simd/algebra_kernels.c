#include "dsp/base/simd/algebra_kernels.h"

#include "dsp/base/simd/doubles.h"

enum {
    CHAINS = 4, /* independent sums, which hide the latency of a multiply-add */
    STRIDE = CHAINS * DOUBLE_LANES,
};

static double total(const Doubles sums[CHAINS])
{
    return sum_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

static double dot(const double* u, const double* x, size_t length)
{
    Doubles sums[CHAINS] = {0};
    size_t i = 0;
    for (; i + STRIDE <= length; i += STRIDE) {
        for (size_t c = 0, at = i; c < CHAINS; ++c, at += DOUBLE_LANES) {
            sums[c] += load_doubles(u + at) * load_doubles(x + at);
        }
    }
    for (; i + DOUBLE_LANES <= length; i += DOUBLE_LANES) {
        sums[0] += load_doubles(u + i) * load_doubles(x + i);
    }
    double rest = 0;
    for (; i < length; ++i) {
        rest += u[i] * x[i];
    }
    return total(sums) + rest;
}

static void dot_pair(const double* u, const double* v, const double* x, size_t length,
                     double sums[2])
{
    Doubles of_u[CHAINS] = {0};
    Doubles of_v[CHAINS] = {0};
    size_t i = 0;
    for (; i + STRIDE <= length; i += STRIDE) {
        for (size_t c = 0, at = i; c < CHAINS; ++c, at += DOUBLE_LANES) {
            const Doubles input = load_doubles(x + at);
            of_u[c] += load_doubles(u + at) * input;
            of_v[c] += load_doubles(v + at) * input;
        }
    }
    sums[0] = total(of_u) + dot(u + i, x + i, length - i);
    sums[1] = total(of_v) + dot(v + i, x + i, length - i);
}

static void add_scaled(double* w, double scale, const double* u, size_t length)
{
    size_t i = 0;
    for (; i + DOUBLE_LANES <= length; i += DOUBLE_LANES) {
        store_doubles(w + i, load_doubles(w + i) + scale * load_doubles(u + i));
    }
    for (; i < length; ++i) {
        w[i] += scale * u[i];
    }
}

static double add_and_dot(double* w, double scale, const double* u, const double* x, size_t length)
{
    Doubles sums[CHAINS] = {0};
    size_t i = 0;
    for (; i + STRIDE <= length; i += STRIDE) {
        for (size_t c = 0, at = i; c < CHAINS; ++c, at += DOUBLE_LANES) {
            const Doubles weight = load_doubles(w + at) + scale * load_doubles(u + at);
            sums[c] += weight * load_doubles(x + at);
            store_doubles(w + at, weight);
        }
    }
    if (i == length) {
        return total(sums);
    }
    add_scaled(w + i, scale, u + i, length - i);
    return total(sums) + dot(w + i, x + i, length - i);
}

/* Transforms u with the vector at v, and returns the new u. */
static inline Doubles transform_lanes(const Plane* plane, Doubles u, double* v)
{
    const Doubles second = load_doubles(v);
    store_doubles(v, plane->vu * u + plane->vv * second);
    return plane->uu * u + plane->uv * second;
}

static void transform(double* u, double* v, const Plane* plane, size_t length)
{
    const Plane m = *plane;
    size_t i = 0;
    for (; i + DOUBLE_LANES <= length; i += DOUBLE_LANES) {
        store_doubles(u + i, transform_lanes(&m, load_doubles(u + i), v + i));
    }
    for (; i < length; ++i) {
        plane_apply(&m, u + i, v + i);
    }
}

/* Runs downwards, so that the shift reads each u before it is overwritten. */
static inline __attribute__((always_inline)) double
cascade_of(size_t count, double* u, Cascade steps, const double* x, size_t length)
{
    size_t i = length;
    double rest = 0;
    while (i % (2 * DOUBLE_LANES)) {
        --i;
        u[i] = *(u + i - 1);
        for (size_t c = 0; c < count; ++c) {
            plane_apply(&steps.planes[c], u + i, steps.columns[c] + i);
        }
        rest += u[i] * x[i];
    }
    Doubles sums[2] = {0};
    while (i) {
        for (size_t half = 0; half < 2; ++half) {
            i -= DOUBLE_LANES;
            Doubles value = load_doubles(u + i - 1);
            for (size_t c = 0; c < count; ++c) {
                value = transform_lanes(&steps.planes[c], value, steps.columns[c] + i);
            }
            store_doubles(u + i, value);
            sums[half] += value * load_doubles(x + i);
        }
    }
    return sum_lanes(sums[0] + sums[1]) + rest;
}

static double cascade(double* u, const Cascade* steps, const double* x, size_t length)
{
    return steps->count == 2 ? cascade_of(2, u, *steps, x, length)
                             : cascade_of(3, u, *steps, x, length);
}

static void rotations(const double* before, const double* leg, const double* after, double* cosine,
                      double* sine, size_t length)
{
    size_t i = 0;
    for (; i + DOUBLE_LANES <= length; i += DOUBLE_LANES) {
        const Doubles scale = 1 / roots(load_doubles(after + i));
        store_doubles(cosine + i, scale * roots(load_doubles(before + i)));
        store_doubles(sine + i, scale * load_doubles(leg + i));
    }
    for (; i < length; ++i) {
        const double scale = 1 / sqrt(after[i]);
        cosine[i] = scale * sqrt(before[i]);
        sine[i] = scale * leg[i];
    }
}

const AlgebraKernels ISA_TABLE(algebra_kernels) = {
    dot, dot_pair, add_scaled, add_and_dot, transform, cascade, rotations,
};
