#include "dsp/offline/hindsight/normal_kernels.h"

#include "dsp/adapt/subband/geometry.h"
#include "dsp/base/numbers.h"
#include "dsp/base/simd/complex.h"

/* The tile of R that fits the registers. */
enum {
    TILE_ROWS = VECTOR_BYTES == 64 ? 3 : 2,
    TILE_COLUMNS = VECTOR_BYTES == 64 ? 3 : 2,
    AT_ONCE = 4, /* sums side by side, which hide the latency of a multiply-add */
};

/* Share of its diagonal that keeps R positive in single precision. The callers solve for a step
 * from the true error, so it slows the weakest directions and biases nothing. */
static const float LOADING = 4e-6F;

#define FOR_EACH_VECTOR(lane) for (uint32_t lane = 0; (lane) < LANES; (lane) += FLOAT_LANES)

/* `count` frames at once, which share the loads of the taps. */
static inline void predict_frames(const Regressors* rows, size_t first, size_t count,
                                  const ComplexLanes* w, ComplexLanes* y)
{
    const ComplexLanes* x = rows->x + first * rows->stride;
    FOR_EACH_VECTOR (lane) {
        Complexes sums[AT_ONCE] = {0};
        for (size_t i = 0; i < rows->size; ++i) {
            const Complexes tap = load_complexes(w + i, lane);
            for (size_t t = 0; t < count; ++t) {
                sums[t] = add_product(sums[t], tap, load_complexes(x + t * rows->stride + i, lane));
            }
        }
        for (size_t t = 0; t < count; ++t) {
            store_complexes(y + first + t, lane, sums[t]);
        }
    }
}

static void predict(const Regressors* rows, const ComplexLanes* w, ComplexLanes* y)
{
    size_t t = 0;
    for (; t + AT_ONCE <= rows->frames; t += AT_ONCE) {
        predict_frames(rows, t, AT_ONCE, w, y);
    }
    for (; t < rows->frames; ++t) {
        predict_frames(rows, t, 1, w, y);
    }
}

/* Likewise `count` taps, which share those of the errors. */
static inline void correlate_taps(const Regressors* rows, size_t first, size_t count,
                                  const ComplexLanes* e, ComplexLanes* p)
{
    FOR_EACH_VECTOR (lane) {
        Complexes sums[AT_ONCE];
        for (size_t i = 0; i < count; ++i) {
            sums[i] = load_complexes(p + first + i, lane);
        }
        for (size_t t = 0; t < rows->frames; ++t) {
            const Complexes error = load_complexes(e + t, lane);
            const ComplexLanes* x = rows->x + t * rows->stride + first;
            for (size_t i = 0; i < count; ++i) {
                sums[i] = add_conjugate_product(sums[i], error, load_complexes(x + i, lane));
            }
        }
        for (size_t i = 0; i < count; ++i) {
            store_complexes(p + first + i, lane, sums[i]);
        }
    }
}

static void correlate(const Regressors* rows, const ComplexLanes* e, ComplexLanes* p)
{
    size_t i = 0;
    for (; i + AT_ONCE <= rows->size; i += AT_ONCE) {
        correlate_taps(rows, i, AT_ONCE, e, p);
    }
    for (; i < rows->size; ++i) {
        correlate_taps(rows, i, 1, e, p);
    }
}

/* A tile at the matrix's edge repeats its last row or column, and stores only what is its own. */
static void covary_tile(const Regressors* rows, const RealLanes* weights, uint32_t row,
                        uint32_t column, uint32_t lane, ComplexLanes* matrix)
{
    Complexes sums[TILE_ROWS][TILE_COLUMNS] = {0};
    const uint32_t last = rows->size - 1;
    const ComplexLanes* x = rows->x;
    for (uint32_t t = 0; t < rows->frames; ++t, x += rows->stride) {
        Complexes left[TILE_ROWS];
        for (uint32_t i = 0; i < TILE_ROWS; ++i) {
            left[i] = times(load_complexes(x + min_u32(row + i, last), lane),
                            load_reals(weights + t, lane));
        }
        for (uint32_t j = 0; j < TILE_COLUMNS; ++j) {
            const Complexes right = load_complexes(x + min_u32(column + j, last), lane);
            for (uint32_t i = 0; i < TILE_ROWS; ++i) {
                sums[i][j] = add_conjugate_product(sums[i][j], right, left[i]);
            }
        }
    }
#pragma GCC unroll 9
    for (uint32_t k = 0; k < TILE_ROWS * TILE_COLUMNS; ++k) {
        const uint32_t i = k / TILE_COLUMNS;
        const uint32_t j = k % TILE_COLUMNS;
        if (row + i <= last && column + j <= row + i) {
            ComplexLanes* to = matrix + triangle(row + i) + column + j;
            store_complexes(to, lane,
                            add_times(load_complexes(to, lane), sums[i][j], all_floats(1)));
        }
    }
}

static void covary(const Regressors* rows, const RealLanes* weights, ComplexLanes* matrix)
{
    for (uint32_t row = 0; row < rows->size; row += TILE_ROWS) {
        for (uint32_t column = 0; column < row + TILE_ROWS; column += TILE_COLUMNS) {
            FOR_EACH_VECTOR (lane) {
                covary_tile(rows, weights, row, column, lane, matrix);
            }
        }
    }
}

/* start - sum over k < count of a(k) b*(k) */
static Complexes less_products(Complexes start, const ComplexLanes* a, const ComplexLanes* b,
                               uint32_t count, uint32_t lane)
{
    Complexes by_re = {0};
    Complexes by_im = {0};
    for (uint32_t k = 0; k < count; ++k) {
        const Complexes other = load_complexes(b + k, lane);
        by_re = add_times(by_re, load_complexes(a + k, lane), other.re);
        by_im = add_times(by_im, load_complexes(a + k, lane), other.im);
    }
    return difference(start, (Complexes){by_re.re + by_im.im, by_re.im - by_im.re});
}

static Floats inverse_pivot(const ComplexLanes* factor, uint32_t row, uint32_t lane)
{
    return load_complexes(factor + triangle(row) + row, lane).re;
}

/* Where rounding has taken a pivot, that tap is left as it is: its column becomes zero. */
static void factorise(ComplexLanes* matrix, const float* ridge, uint32_t size)
{
    for (uint32_t i = 0; i < size; ++i) {
        ComplexLanes* row = matrix + triangle(i);
        FOR_EACH_VECTOR (lane) {
            for (uint32_t j = 0; j < i; ++j) {
                const Complexes left = less_products(load_complexes(row + j, lane), row,
                                                     matrix + triangle(j), j, lane);
                store_complexes(row + j, lane, times(left, inverse_pivot(matrix, j, lane)));
            }
            const Complexes diagonal = load_complexes(row + i, lane);
            const Floats added = LOADING * diagonal.re + ridge[i];
            const Floats pivot = less_products(diagonal, row, row, i, lane).re + added;
            const Floats inverse = 1 / root_floats(max_floats(pivot, added));
            const Floats zero = {0};
            store_complexes(row + i, lane,
                            (Complexes){if_above(pivot, added / 4, inverse, zero), zero});
        }
    }
}

static void solve(const ComplexLanes* factor, ComplexLanes* p, uint32_t size)
{
    FOR_EACH_VECTOR (lane) {
        for (uint32_t i = 0; i < size; ++i) {
            Complexes sum = {0};
            for (uint32_t k = 0; k < i; ++k) {
                sum = add_product(sum, load_complexes(factor + triangle(i) + k, lane),
                                  load_complexes(p + k, lane));
            }
            sum = difference(load_complexes(p + i, lane), sum);
            store_complexes(p + i, lane, times(sum, inverse_pivot(factor, i, lane)));
        }
        for (uint32_t i = size; i-- > 0;) {
            const Complexes w = times(load_complexes(p + i, lane), inverse_pivot(factor, i, lane));
            store_complexes(p + i, lane, w);
            for (uint32_t k = 0; k < i; ++k) {
                store_complexes(
                    p + k, lane,
                    subtract_conjugate_product(load_complexes(p + k, lane), w,
                                               load_complexes(factor + triangle(i) + k, lane)));
            }
        }
    }
}

/* Element j is the energy of column j of the factor's inverse, whose conjugate `row` takes. */
static void variances(const ComplexLanes* factor, ComplexLanes* row, RealLanes* diagonal,
                      uint32_t size)
{
    for (uint32_t j = 0; j < size; ++j) {
        FOR_EACH_VECTOR (lane) {
            Floats energy = {0};
            for (uint32_t i = j; i < size; ++i) {
                const Complexes unit = {all_floats(i == j ? 1.0F : 0.0F), all_floats(0)};
                const Complexes left =
                    less_products(unit, factor + triangle(i) + j, row + j, i - j, lane);
                const Complexes element = times(left, inverse_pivot(factor, i, lane));
                store_complexes(row + i, lane, conjugate(element));
                energy += power(element);
            }
            store_reals(diagonal + j, lane, energy);
        }
    }
}

const NormalKernels ISA_TABLE(normal_kernels) = {
    predict, correlate, covary, factorise, solve, variances,
};
