#include "dsp/adapt/textbook/matrix_kernels.h"

#include "dsp/base/simd/doubles.h"

enum {
    PANEL = 4 /* vectors of columns, whose sums and factors fit in the registers */
};

static void downdate_and_multiply(Strip* p, const double* v, const double* x, double* product,
                                  size_t size)
{
    for (size_t left = 0; left < size; left += PANEL * DOUBLE_LANES) {
        Doubles across[PANEL];
        Doubles sums[PANEL] = {0};
        for (size_t j = 0; j < PANEL; ++j) {
            across[j] = load_doubles(v + left + j * DOUBLE_LANES);
        }
        for (size_t i = 0; i < size; ++i) {
            const double down = v[i];
            const double input = x[i];
            double* row = &p[left / STRIP_WIDTH][i][left % STRIP_WIDTH];
            for (size_t j = 0; j < PANEL; ++j) {
                const Doubles element = load_doubles(row + j * DOUBLE_LANES) - down * across[j];
                store_doubles(row + j * DOUBLE_LANES, element);
                sums[j] += input * element;
            }
        }
        for (size_t j = 0; j < PANEL; ++j) {
            store_doubles(product + left + j * DOUBLE_LANES, sums[j]);
        }
    }
}

/* The start of the vector that holds the diagonal of row i. */
static size_t row_start(size_t i)
{
    return i - i % DOUBLE_LANES;
}

/* (kept, row) = (c scale kept + s row, c row - s scale kept) */
static inline void rotate(double* kept, double scale, double* row, double cosine, double sine,
                          size_t from, size_t to)
{
    for (size_t j = from; j < to; j += DOUBLE_LANES) {
        const Doubles upper = load_doubles(kept + j);
        const Doubles lower = load_doubles(row + j);
        store_doubles(row + j, cosine * lower - sine * scale * upper);
        store_doubles(kept + j, cosine * scale * upper + sine * lower);
    }
}

/* Each rotation waits for the one before, so the next leg is worked out apart from the rest of the
 * row: its square is then one division away, and the root is off the critical path. */
static double absorb(Row* r, double scale, double* row, size_t first, size_t size, size_t width)
{
    double cosines = 1;
    double leg = row[first];
    double leg_squared = leg * leg;
    for (size_t i = first; i < size; ++i) {
        const double diagonal = scale * r[i][i];
        const double square = diagonal * diagonal + leg_squared;
        const double next = diagonal * row[i + 1] - leg * scale * r[i][i + 1];
        const double inverse_square = 1 / square;
        const double inverse = sqrt(square) * inverse_square;
        rotate(r[i], scale, row, diagonal * inverse, leg * inverse, row_start(i), width);
        cosines *= diagonal * inverse;
        leg = next * inverse;
        leg_squared = next * next * inverse_square;
    }
    return cosines;
}

static void multiply(Row* r, const double* x, double* product, size_t size)
{
    for (size_t i = 0; i < size; ++i) {
        Doubles sum = {0};
        for (size_t j = row_start(i); j < size; j += DOUBLE_LANES) {
            sum += load_doubles(r[i] + j) * load_doubles(x + j);
        }
        product[i] = sum_lanes(sum);
    }
}

static void sweep_up(Row* r, const double* cosine, const double* sine, double* row, size_t size)
{
    for (size_t i = size; i-- > 0;) {
        rotate(r[i], 1, row, cosine[i], -sine[i], row_start(i), size);
    }
}

const MatrixKernels ISA_TABLE(matrix_kernels) = {downdate_and_multiply, absorb, multiply, sweep_up};
