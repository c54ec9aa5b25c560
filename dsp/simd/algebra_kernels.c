#include "dsp/simd/algebra_kernels.h"

#include "dsp/simd/doubles.h"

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

/* Runs downwards, so that a shift reads each u before it is overwritten. */
static void transform(double* u, size_t shift, double* v, const Plane* plane, size_t length)
{
    const Plane m = *plane;
    const double* from = u - shift;
    size_t i = length;
    while (i % DOUBLE_LANES) {
        --i;
        const double first = from[i];
        u[i] = m.uu * first + m.uv * v[i];
        v[i] = m.vu * first + m.vv * v[i];
    }
    while (i) {
        i -= DOUBLE_LANES;
        const Doubles first = load_doubles(from + i);
        const Doubles second = load_doubles(v + i);
        store_doubles(u + i, m.uu * first + m.uv * second);
        store_doubles(v + i, m.vu * first + m.vv * second);
    }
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
    dot, dot_pair, add_scaled, add_and_dot, transform, rotations,
};
