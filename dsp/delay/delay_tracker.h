/* Finds a known path again after its delay has jumped.
 *
 * It copies the path when that begins to fail, before the learner replaces it. Its first
 * reflections are a matched filter on the rows of the cross-spectra, whose output peaks at the
 * delay where that path now begins. */
#pragma once

#include "dsp/delay/cross_spectra.h"
#include "dsp/fir/convolver.h"

enum {
    SIGNATURE_ROWS = 6
};

typedef struct {
    Layout layout;
    const CrossSpectra* spectra;
    Convolver* convolver;
    float* taps[MAX_STAGE_CHANNELS][MAX_STAGE_CHANNELS]; /* the copy: at most MAX_ORDER_48K */
    uint32_t length;
    double patience_s;                   /* for which the copy is still looked for */
    StftFrame signature[SIGNATURE_ROWS]; /* of the path: conjugate, of unit energy per bin */
    uint32_t next;                       /* row; 0 between searches */
    uint32_t rest;                       /* ticks until the next look */
    uint32_t best;                       /* row */
    float highest, sum;                  /* of the rows' peaks */
} DelayTracker;

DelayTracker delay_tracker_make(Arena* arena, const Layout* layout, const CrossSpectra* spectra,
                                Convolver* convolver);

void delay_tracker_clear(DelayTracker* tracker);

/* Once a tick. Returns true if the path no longer begins at `*delay`, and sets where it does. */
bool delay_tracker_search(DelayTracker* tracker, bool failing, double* delay);

/* Publishes the copy. */
void delay_tracker_restore(DelayTracker* tracker);
