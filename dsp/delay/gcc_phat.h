/* Finds where the echo arrives, knowing nothing of its path. It averages the cross-spectra over
 * seconds and searches them in turn, a few each tick. */
#pragma once

#include "dsp/delay/cross_spectra.h"

typedef struct {
    const CrossSpectra* spectra;
    StftFrame* cross; /* [rows], averaged */
    float* variance;  /* [rows] */
    Peak* peaks;      /* [rows] */
    uint32_t next;    /* row */
    double due;       /* rows that the search is behind its pace */
    double last;      /* lag of the strongest arrival in the last sweep; NaN if there was none */
} GccPhat;

/* Lags, in frames. */
typedef struct {
    double first, strongest;
} Arrival;

GccPhat gcc_phat_make(Arena* arena, const CrossSpectra* spectra);

void gcc_phat_clear(GccPhat* estimator);

/* Once a tick. Returns true when a sweep has confirmed an arrival. The first arrival is looked for
 * up to `reach` frames before the strongest. A rival must be much stronger than one at `expected`.
 */
bool gcc_phat_search(GccPhat* estimator, double expected, double reach, Arrival* arrival);
