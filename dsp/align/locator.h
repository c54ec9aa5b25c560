/* Finds where the echo arrives, knowing nothing of its path. It averages the correlator's rows over
 * seconds and searches them in turn, a few each tick. */
#pragma once

#include "dsp/align/correlator.h"

typedef struct {
    const Correlator* correlator;
    Slice* cross;    /* [rows], averaged */
    float* variance; /* [rows] */
    Peak* peaks;     /* [rows] */
    uint32_t next;   /* row */
    double due;      /* rows that the search is behind its pace */
    double last;     /* lag of the strongest arrival in the last sweep; NaN if there was none */
} Locator;

/* Lags, in frames. */
typedef struct {
    double first, strongest;
} Arrival;

Locator locator_make(Arena* arena, const Correlator* correlator);

void locator_clear(Locator* locator);

/* Once a tick. Returns true when a sweep has confirmed an arrival. The first arrival is looked for
 * up to `reach` frames before the strongest. A rival must be much stronger than one at `expected`.
 */
bool locator_search(Locator* locator, double expected, double reach, Arrival* arrival);
