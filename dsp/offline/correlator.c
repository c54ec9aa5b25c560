#include "dsp/offline/correlator.h"

#include <math.h>
#include <string.h>

enum {
    MIN_BLOCK = 1024, /* frames: shorter transforms cost more per frame */
};

bool correlator_open(Correlator* correlator, Arena* arena, uint32_t signals, uint32_t references,
                     uint32_t lags, double lambda)
{
    uint32_t block = MIN_BLOCK;
    while (block < lags) {
        block *= 2;
    }
    Correlator* c = correlator;
    *c = (Correlator){.signals = signals, .references = references, .block = block};
    c->decay = ARENA_NEW(arena, double, block + 1);
    c->samples = ARENA_NEW(arena, double, 2 * block);
    c->bins = ARENA_NEW(arena, fftw_complex, block + 1);
    for (uint32_t s = 0; s < signals; ++s) {
        c->recent[s] = ARENA_NEW(arena, double, 2 * block);
    }
    for (uint32_t r = 0; r < references; ++r) {
        c->past[r] = ARENA_NEW(arena, fftw_complex, block + 1);
        for (uint32_t s = 0; s < signals; ++s) {
            c->sums[s][r] = ARENA_NEW(arena, fftw_complex, block + 1);
        }
    }
    if (arena->failed) {
        return false;
    }
    for (uint32_t j = 0; j <= block; ++j) {
        c->decay[j] = pow(lambda, j);
    }
    c->forward = fftw_plan_dft_r2c_1d(2 * (int)block, c->samples, c->bins, FFTW_ESTIMATE);
    c->inverse = fftw_plan_dft_c2r_1d(2 * (int)block, c->bins, c->samples, FFTW_ESTIMATE);
    return c->forward && c->inverse;
}

void correlator_close(Correlator* correlator)
{
    fftw_destroy_plan(correlator->forward);
    fftw_destroy_plan(correlator->inverse);
}

/* Only the current block of the signal takes part, so no lag up to `block` wraps around. */
static void add_signal(Correlator* c, uint32_t s)
{
    const double kept = c->decay[c->filled];
    const double* current = c->recent[s] + c->block;
    double* weighted = c->samples + c->block;
    memset(c->samples, 0, 2 * sizeof(double) * c->block);
    c->energy[s] *= kept;
    for (uint32_t n = 0; n < c->filled; ++n) {
        weighted[n] = c->decay[c->filled - 1 - n] * current[n];
        c->energy[s] += weighted[n] * current[n];
    }
    fftw_execute(c->forward);
    for (uint32_t r = 0; r < c->references; ++r) {
        for (uint32_t k = 0; k <= c->block; ++k) {
            c->sums[s][r][k] = kept * c->sums[s][r][k] + c->bins[k] * conj(c->past[r][k]);
        }
    }
}

static void add_block(Correlator* c)
{
    for (uint32_t r = 0; r < c->references; ++r) {
        fftw_execute_dft_r2c(c->forward, c->recent[r], c->past[r]);
    }
    for (uint32_t s = 0; s < c->signals; ++s) {
        add_signal(c, s);
    }
}

void correlator_push(Correlator* correlator, const double frame[])
{
    const uint32_t block = correlator->block;
    if (correlator->filled == block) {
        add_block(correlator);
        for (uint32_t s = 0; s < correlator->signals; ++s) {
            memcpy(correlator->recent[s], correlator->recent[s] + block, block * sizeof(double));
        }
        correlator->filled = 0;
    }
    for (uint32_t s = 0; s < correlator->signals; ++s) {
        correlator->recent[s][block + correlator->filled] = frame[s];
    }
    ++correlator->filled;
}

void correlator_finish(Correlator* correlator)
{
    add_block(correlator);
}

const double* correlator_lags(Correlator* correlator, uint32_t signal, uint32_t reference)
{
    for (uint32_t k = 0; k <= correlator->block; ++k) {
        correlator->bins[k] = correlator->sums[signal][reference][k] / (2.0 * correlator->block);
    }
    fftw_execute(correlator->inverse);
    return correlator->samples;
}

double correlator_sample(const Correlator* correlator, uint32_t signal, uint32_t age)
{
    return correlator->recent[signal][correlator->block + correlator->filled - 1 - age];
}
