/* The exact least-squares path of a whole recording of N frames, in memory that does not grow
 * with N. For each primary it minimises
 *
 *   sum over frames n of lambda^(N-1-n) (d(n) - w'x(n))^2
 *     + delta sum over taps k of lambda^(N-1-k) w_k^2
 *
 * with silence before the first frame. Not real-time safe, and for one thread at a time, as it
 * uses FFTW's planner. */
#pragma once

#include "dsp/base/bounds.h"

#include <stddef.h>

typedef struct {
    uint32_t primaries;    /* 1..MAX_CHANNELS */
    uint32_t references;   /* 1..MAX_CHANNELS */
    uint32_t order;        /* M, taps per reference, 1..MAX_ORDER_48K */
    double lambda;         /* per frame, at most 1; its memory 1 / (1 - lambda) is at least M */
    double regularization; /* delta, above 0 */
} FitProblem;

typedef enum {
    FIT_OK,
    FIT_BAD_PROBLEM, /* a field is out of its range */
    FIT_SHORT_MEMORY,
    FIT_NO_MEMORY,
    FIT_NO_REFERENCE,
    FIT_NO_PRIMARY,
    FIT_SINGULAR,
} FitStatus;

typedef struct {
    float* taps[MAX_CHANNELS][MAX_CHANNELS]; /* [primary][reference][order], owned by the fit */
    double reduction_db; /* weighted energy of the primaries over that of what the path leaves */
} FitResult;

typedef struct Fit Fit;

/* Sets `*fit`, to NULL unless it returns FIT_OK. */
FitStatus fit_new(const FitProblem* problem, Fit** fit);

void fit_free(Fit* fit);

/* Takes the next frames, in blocks of any size. A sample that is not finite counts as 0. */
void fit_feed(Fit* fit, const float* const primary[], const float* const reference[],
              size_t frames);

/* Ends the recording and solves, in O(M^2) time. Call it once. */
FitStatus fit_solve(Fit* fit, FitResult* result);

/* The cause in a few words, in lower case, to follow a colon. */
const char* fit_status_text(FitStatus status);
