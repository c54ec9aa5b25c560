/* Least squares by the normal equations and a dense Cholesky solve: slow, and independent of every
 * recursion that is tested against it. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/settings.h"
#include "host-test/tests/support/signals.h"

enum {
    DENSE_SIZE = 136, /* the most weights */
};

/* Coloured references, correlated with each other, heard through short random paths in noise. */
typedef struct {
    uint32_t primaries, references;
    Signal reference[MAX_CHANNELS], primary[MAX_CHANNELS], echo[MAX_CHANNELS];
} Experiment;

/* Through a resonance, which spreads the eigenvalues over some 30 dB. */
Signal coloured(Signal white);

Experiment experiment(Layout layout, size_t frames, uint32_t path_taps, double noise_db);

/* Tap k of reference r at frame n, at index r order + k, with silence before frame 0. */
void regressor(const Experiment* data, uint32_t order, size_t n, double x[]);

double inner(const double* a, const double* b, uint32_t size);

typedef struct {
    uint32_t size;
    double matrix[DENSE_SIZE][DENSE_SIZE];
    double right[DENSE_SIZE];
} Equations;

/* A prior of delta / taper^(k+1) on tap k of each reference. It lasts until the next call. */
Equations* equations_begin(uint32_t references, uint32_t order, double delta, double taper);

/* R = lambda R + x x', b = lambda b + x d */
void equations_add(Equations* equations, double lambda, const double x[], double d);

void equations_solve(const Equations* equations, double w[]);

/* The a priori estimates of a primary, by a new solve at every frame from `first` on. The prior
 * and any earlier data are in `equations`. Afterwards it holds all the data. */
void batch_estimates(Equations* equations, const Experiment* data, uint32_t primary, double lambda,
                     size_t first, double estimates[]);

/* The a priori estimate of frame n, by a solve over the `window` frames before it and the prior
 * that is in `equations`. It subtracts nothing, and leaves `equations` holding that window. */
double window_estimate(Equations* equations, const Experiment* data, uint32_t primary, size_t n,
                       size_t window);

/* The taper of an algorithm's prior, for equations_begin(). */
double prior_taper(Algorithm algorithm, double lambda);

/* How far the difference of two estimates lies below the error of the first, in dB. */
double agreement_db(Signal primary, const double expected[], const double got[], size_t first);
