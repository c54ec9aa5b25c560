/* Weighted correlations of a recording with its references, by FFT in double precision:
 *
 *   c[s][r](k) = sum over n of lambda^(N-1-n) signal_s(n) signal_r(n - k)
 *
 * The references are the first of the signals. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/bounds.h"

#include <complex.h>
#include <fftw3.h>

enum {
    MAX_SIGNALS = 2 * MAX_CHANNELS
};

typedef struct {
    uint32_t signals, references;
    uint32_t block;                                /* frames, at least the lags wanted */
    uint32_t filled;                               /* frames of the current block */
    double* decay;                                 /* lambda^j, [block + 1] */
    double* recent[MAX_SIGNALS];                   /* the last block, then the current one */
    fftw_complex* past[MAX_CHANNELS];              /* spectrum of a reference's `recent` */
    fftw_complex* sums[MAX_SIGNALS][MAX_CHANNELS]; /* spectrum of c */
    double energy[MAX_SIGNALS];                    /* weighted as c is */
    double* samples;                               /* [2 block] */
    fftw_complex* bins;                            /* [block + 1] */
    fftw_plan forward, inverse;
} Correlator;

/* Returns false if memory runs out. Either way, correlator_close() must follow. */
bool correlator_open(Correlator* correlator, Arena* arena, uint32_t signals, uint32_t references,
                     uint32_t lags, double lambda);
void correlator_close(Correlator* correlator);

void correlator_push(Correlator* correlator, const double frame[]);

/* Ends the recording. */
void correlator_finish(Correlator* correlator);

/* c[signal][reference](0, 1, ...), valid until the next call. */
const double* correlator_lags(Correlator* correlator, uint32_t signal, uint32_t reference);

/* The sample `age` frames before the last. */
double correlator_sample(const Correlator* correlator, uint32_t signal, uint32_t age);
