/* Whether the primary holds an echo of the reference, and how late, from their envelopes alone. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/output/suppress/noise_estimate.h"

enum {
    ENVELOPE_LAGS = (MAX_DELAY_MS + MAX_LOOKAHEAD_MS) * HOPS_PER_S / 1000 /* a hop apart */
};

/* One hop of the reference. */
typedef struct {
    float power[BANDS];      /* |X|^2, less its steady noise */
    float modulation[BANDS]; /* v */
    float energy;            /* v'v */
} ReferenceHop;

typedef struct {
    float delayed[BANDS]; /* the reference's power, averaged over the lags by their probability */
    float presence;       /* 1 while an echo is proven or still assumed, and 0 once it is not */
    float proof;          /* 0..1: rises from where an echo is proven, to twice that evidence */
    uint32_t lag;         /* the likeliest, in hops */

    ReferenceHop past[ENVELOPE_LAGS]; /* a ring */
    uint32_t newest;                  /* its index of lag 0; the lags count up from there */
    float score[ENVELOPE_LAGS];       /* each lag's log probability, the best hypothesis having 0 */
    float none;                       /* and that of no echo */
    float played_s;                   /* of far-end sound so far, until the grace is over */
    float primary_trend[BANDS];       /* recent mean of the log power */
    float reference_trend[BANDS];     /* likewise */
    float variance;                   /* of u */
} EnvelopeDelay;

/* A signal at this hop. */
typedef struct {
    const float* power; /* [BANDS] */
    const NoiseEstimate* noise;
} BandEnvelope;

/* Begins by assuming an echo. */
void envelope_delay_restart(EnvelopeDelay* self);

void envelope_delay_update(EnvelopeDelay* self, BandEnvelope primary, BandEnvelope reference);
