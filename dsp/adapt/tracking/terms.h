/* The signals that the two corrections of the estimate y are made of. The first of each is y. */
#pragma once

#include "dsp/adapt/tracking/correction.h"

/* y p / (p + knee), for the reference's power p over a short and a longer time, and at two levels.
 * A compressor before the loudspeaker sets its gain by such a power. So these terms can hold its
 * law, and it is then followed without lag, and under a talker. Starts zeroed. */
typedef struct {
    float powers[2]; /* p */
} DynamicTerms;

/* y through a chain of low-pass filters, which give each stretch of the spectrum a gain and a phase
 * of its own: for a multiband limiter, and for the harmonics of an echo that has moved. Starts
 * zeroed. */
typedef struct {
    float lows[TERMS - 1];
} SpectralTerms;

/* Each adds a span's frames to `terms`. `arrival` is the tap of the path's strongest arrival: what
 * is heard now was played so many frames ago. */
void dynamic_terms_extend(DynamicTerms* self, const Layout* layout, const Span* span,
                          const float* y, uint32_t arrival, TickSignal terms[TERMS]);
void spectral_terms_extend(SpectralTerms* self, double rate, const Span* span, const float* y,
                           TickSignal terms[TERMS]);
