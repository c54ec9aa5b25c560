#include "host-test/tests/support/least_squares.h"

#include <math.h>
#include <string.h>

Signal coloured(Signal white)
{
    const Signal x = scaled(white, 0);
    for (size_t n = 2; n < x.frames; ++n) {
        x.samples[n] += 1.5F * x.samples[n - 1] - 0.7F * x.samples[n - 2];
    }
    return levelled(x);
}

Experiment experiment(Layout layout, size_t frames, uint32_t path_taps, double noise_db)
{
    const double rate = layout.rate;
    const double seconds = (double)frames / rate;
    Experiment data = {.primaries = layout.primaries, .references = layout.references};
    data.reference[0] = coloured(white_noise(rate, seconds, 1));
    data.reference[1] = mixed(coloured(white_noise(rate, seconds, 2)), data.reference[0]);
    for (uint32_t p = 0; p < layout.primaries; ++p) {
        Signal echo = silence(rate, seconds);
        for (uint32_t r = 0; r < layout.references; ++r) {
            const Signal path = white_noise(rate, path_taps / rate, 10 + 2 * p + r);
            echo = mixed(echo, convolved(data.reference[r], path));
        }
        data.echo[p] = levelled(echo);
        data.primary[p] = mixed(data.echo[p], scaled(white_noise(rate, seconds, 20 + p), noise_db));
    }
    return data;
}

void regressor(const Experiment* data, uint32_t order, size_t n, double x[])
{
    for (uint32_t r = 0; r < data->references; ++r) {
        for (uint32_t k = 0; k < order; ++k) {
            x[r * order + k] = k <= n ? data->reference[r].samples[n - k] : 0;
        }
    }
}

double inner(const double* a, const double* b, uint32_t size)
{
    double sum = 0;
    for (uint32_t i = 0; i < size; ++i) {
        sum += a[i] * b[i];
    }
    return sum;
}

Equations* equations_begin(uint32_t references, uint32_t order, double delta, double taper)
{
    static Equations equations;
    memset(&equations, 0, sizeof equations);
    equations.size = references * order;
    for (uint32_t i = 0; i < equations.size; ++i) {
        equations.matrix[i][i] = delta / pow(taper, i % order + 1);
    }
    return &equations;
}

void equations_add(Equations* equations, double lambda, const double x[], double d)
{
    for (uint32_t i = 0; i < equations->size; ++i) {
        for (uint32_t j = 0; j <= i; ++j) {
            equations->matrix[i][j] = lambda * equations->matrix[i][j] + x[i] * x[j];
        }
        equations->right[i] = lambda * equations->right[i] + x[i] * d;
    }
}

void equations_solve(const Equations* equations, double w[])
{
    static double lower[DENSE_SIZE][DENSE_SIZE];
    for (uint32_t i = 0; i < equations->size; ++i) {
        for (uint32_t j = 0; j <= i; ++j) {
            const double rest = equations->matrix[i][j] - inner(lower[i], lower[j], j);
            lower[i][j] = j < i ? rest / lower[j][j] : sqrt(rest);
        }
        w[i] = (equations->right[i] - inner(lower[i], w, i)) / lower[i][i];
    }
    for (uint32_t i = equations->size; i-- > 0;) {
        w[i] /= lower[i][i];
        for (uint32_t j = 0; j < i; ++j) {
            w[j] -= lower[i][j] * w[i];
        }
    }
}

void batch_estimates(Equations* equations, const Experiment* data, uint32_t primary, double lambda,
                     size_t first, double estimates[])
{
    for (size_t n = first; n < data->primary[primary].frames; ++n) {
        double x[DENSE_SIZE] = {0};
        double w[DENSE_SIZE] = {0};
        regressor(data, equations->size / data->references, n, x);
        equations_solve(equations, w);
        estimates[n] = inner(w, x, equations->size);
        equations_add(equations, lambda, x, data->primary[primary].samples[n]);
    }
}

double window_estimate(Equations* equations, const Experiment* data, uint32_t primary, size_t n,
                       size_t window)
{
    const uint32_t order = equations->size / data->references;
    double x[DENSE_SIZE] = {0};
    double w[DENSE_SIZE] = {0};
    for (size_t i = n > window ? n - window : 0; i < n; ++i) {
        regressor(data, order, i, x);
        equations_add(equations, 1, x, data->primary[primary].samples[i]);
    }
    equations_solve(equations, w);
    regressor(data, order, n, x);
    return inner(w, x, equations->size);
}

double prior_taper(Algorithm algorithm, double lambda)
{
    return algorithm <= ALGORITHM_QRD_RLS ? 1 : lambda;
}

double agreement_db(Signal primary, const double expected[], const double got[], size_t first)
{
    double error = 0;
    double difference = 1e-300;
    for (size_t n = first; n < primary.frames; ++n) {
        error += pow(primary.samples[n] - expected[n], 2);
        difference += pow(got[n] - expected[n], 2);
    }
    return 10 * log10(error / difference);
}
