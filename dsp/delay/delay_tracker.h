/* Finds a known path again after its delay has jumped.
 *
 * A learner starts to unlearn its path within a fraction of a second of a jump, so the tracker
 * keeps a copy that is a second or two old. Its first reflections are a matched filter on the
 * spectra's rows, whose output peaks at the delay where that path now begins. */
#pragma once

#include "dsp/delay/cross_spectra.h"
#include "dsp/fir/convolver.h"

enum {
    SIGNATURE_ROWS = 6
};

typedef struct {
    float* taps[MAX_STAGE_CHANNELS][MAX_STAGE_CHANNELS];
    uint32_t length;
} PathCopy;

typedef struct {
    Layout layout;
    const CrossSpectra* spectra;
    PathCopy older, newer;
    double age_s;                        /* of the newer, while the signals are active */
    StftFrame signature[SIGNATURE_ROWS]; /* of the older: conjugate, of unit energy per bin */
    uint32_t next;                       /* row; 0 between searches */
    uint32_t rest;                       /* ticks until the next look */
    uint32_t best;                       /* row */
    float highest, sum;                  /* of the rows' peaks */
    bool missing;                        /* the path is not seen where it should be */
} DelayTracker;

DelayTracker delay_tracker_make(Arena* arena, const Layout* layout, const CrossSpectra* spectra);

void delay_tracker_clear(DelayTracker* tracker);

/* Once a hop. Renews the copy when that is due. */
void delay_tracker_listen(DelayTracker* tracker, const Convolver* convolver);

/* Once a tick. Returns true if the path no longer begins at `*delay`, and sets where it does. */
bool delay_tracker_search(DelayTracker* tracker, bool failing, double* delay);

/* Publishes the copy. */
void delay_tracker_restore(DelayTracker* tracker, Convolver* convolver);
