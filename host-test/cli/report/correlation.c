#include "host-test/cli/report/correlation.h"

#include <math.h>
#include <string.h>

enum {
    SIZE = 2 * SEGMENT,
    BINS = SEGMENT + 1,
    D = 0,
    X = 1,
};

typedef struct {
    _Alignas(32) Complex bins[BINS];
} Spectrum;

struct Correlation {
    _Alignas(32) float segments[2][SIZE]; /* [D], [X]; the second half stays 0 */
    double power[2][BINS];
    Spectrum* past[2]; /* [span + 1], a ring of the newest segments */
    Spectrum* cross;   /* [2 span + 1], by the segments that d is after x, from -span */
    float* lags;       /* [(2 span + 2) SEGMENT], from -(span + 1) SEGMENT */
    uint32_t span, filled, count;
};

Correlation* correlation_new(uint32_t span, Arena* arena)
{
    Correlation* correlation = ARENA_NEW(arena, Correlation, 1);
    if (!correlation) {
        return NULL;
    }
    correlation->span = span;
    correlation->past[D] = ARENA_NEW(arena, Spectrum, span + 1);
    correlation->past[X] = ARENA_NEW(arena, Spectrum, span + 1);
    correlation->cross = ARENA_NEW(arena, Spectrum, 2 * span + 1);
    correlation->lags = ARENA_NEW(arena, float, (2 * span + 2) * SEGMENT);
    return arena->failed ? NULL : correlation;
}

static Complex* past(const Correlation* correlation, int stream, uint32_t age)
{
    return correlation->past[stream][(correlation->count - age) % (correlation->span + 1)].bins;
}

static void add_product(Spectrum* sum, const Complex* d, const Complex* x)
{
    for (uint32_t k = 0; k < BINS; ++k) {
        sum->bins[k].re += d[k].re * x[k].re + d[k].im * x[k].im;
        sum->bins[k].im += d[k].im * x[k].re - d[k].re * x[k].im;
    }
}

static void end_segment(Correlation* correlation)
{
    for (int stream = D; stream <= X; ++stream) {
        Complex* bins = past(correlation, stream, 0);
        fft_forward(SIZE, correlation->segments[stream], bins);
        for (uint32_t k = 0; k < BINS; ++k) {
            correlation->power[stream][k] +=
                (double)(bins[k].re * bins[k].re + bins[k].im * bins[k].im);
        }
    }
    Spectrum* middle = correlation->cross + correlation->span;
    for (uint32_t age = 0; age <= correlation->span && age <= correlation->count; ++age) {
        add_product(middle + age, past(correlation, D, 0), past(correlation, X, age));
        if (age > 0) {
            add_product(middle - age, past(correlation, D, age), past(correlation, X, 0));
        }
    }
    memset(correlation->segments, 0, sizeof correlation->segments);
    correlation->filled = 0;
    ++correlation->count;
}

bool correlation_add(Correlation* correlation, float d, float x)
{
    correlation->segments[D][correlation->filled] = d;
    correlation->segments[X][correlation->filled] = x;
    if (++correlation->filled < SEGMENT) {
        return false;
    }
    end_segment(correlation);
    return true;
}

static void whiten(const Correlation* correlation, Complex* bins)
{
    for (uint32_t k = 0; k < BINS; ++k) {
        const double size = SIZE * sqrt(correlation->power[D][k] * correlation->power[X][k]);
        const float scale = (float)(1 / (size + 1e-30));
        bins[k] = (Complex){bins[k].re * scale, bins[k].im * scale};
    }
}

/* Each pair of segments gives the lags within a segment of their distance, the negative ones in the
 * second half of the transform. Overlapped and added, they make the whole correlation. */
const float* correlation_finish(Correlation* correlation)
{
    end_segment(correlation);
    const uint32_t span = correlation->span;
    float* part = correlation->segments[D];
    for (uint32_t i = 0; i <= 2 * span; ++i) {
        if ((i > span ? i - span : span - i) < correlation->count) {
            whiten(correlation, correlation->cross[i].bins);
            fft_inverse(SIZE, correlation->cross[i].bins, part);
            for (uint32_t n = 0; n < SIZE; ++n) {
                correlation->lags[i * SEGMENT + n] += part[(n + SEGMENT) % SIZE];
            }
        }
    }
    return correlation->lags + (span + 1) * SEGMENT;
}
