/* Finds a known path again after its delay has jumped.
 *
 * A learner starts to unlearn its path within a fraction of a second of a jump, so the tracker
 * keeps a copy that is a second or two old. Its first reflections are a matched filter on the
 * correlator's rows, whose output peaks at the delay where that path now begins. */
#pragma once

#include "dsp/align/correlator.h"
#include "dsp/convolver.h"

enum {
    SIGNATURE_ROWS = 6
};

typedef struct {
    float* taps[MAX_CHANNELS][MAX_CHANNELS];
    uint32_t length;
} Keepsake;

typedef struct {
    Layout layout;
    const Correlator* correlator;
    Keepsake older, newer;
    double age_s;                    /* of the newer, while the signals are active */
    Slice signature[SIGNATURE_ROWS]; /* of the older: conjugate, of unit energy per bin */
    uint32_t next;                   /* row; 0 between searches */
    uint32_t rest;                   /* ticks until the next look */
    uint32_t best;                   /* row */
    float highest, sum;              /* of the rows' peaks */
    float fit, fit_power;            /* of the primary on the estimate */
    float loudness;                  /* of the estimate, per bin, over seconds */
    bool missing;                    /* the path is not seen where it should be */
} Tracker;

Tracker tracker_make(Arena* arena, const Layout* layout, const Correlator* correlator);

void tracker_clear(Tracker* tracker);

/* Once a hop, with slices of the primary and the estimate. Renews the copy when that is due. */
void tracker_listen(Tracker* tracker, const Convolver* convolver, const Slice* d, const Slice* y);

/* Whether the estimate is loud enough to judge, and the primary holds little of it. */
bool tracker_is_failing(const Tracker* tracker);

/* Once a tick. Returns true if the path no longer begins at `*delay`, and sets where it does. */
bool tracker_search(Tracker* tracker, double* delay);

/* Publishes the copy. */
void tracker_restore(Tracker* tracker, Convolver* convolver);
