/* Flattens the spectrum of what a gradient form hears under protection.
 *
 * A gradient form learns each frequency at a pace in proportion to its power, and so on speech it
 * leaves most of the path unlearned. The same filter on the references and on the primaries evens
 * the pace, and leaves the path between them as it is. */
#pragma once

#include "dsp/base/simd/signal_kernels.h"
#include "dsp/base/span.h"

enum {
    WHITENER_TAPS = 9
};

typedef struct {
    const SignalKernels* kernels;
    Layout layout;
    float taps[WHITENER_TAPS];         /* the references' prediction-error filter */
    double correlation[WHITENER_TAPS]; /* of the references, by lag */
    bool active;                       /* the taps are more than a wire */
    double unchanged_s;                /* since the taps were last looked at */
} Whitener;

typedef struct {
    float reference[MAX_CHANNELS][TICK], primary[MAX_CHANNELS][TICK], estimate[MAX_CHANNELS][TICK];
} Whitened;

Whitener whitener_make(const Layout* layout, Isa isa);

/* From here until it listens, it passes every sample as it is. */
void whitener_clear(Whitener* whitener);

/* Returns the whitened frames. `room` holds that many, rounded up to whole ticks. */
const float* whitener_filter(const Whitener* whitener, const float* from, uint32_t frames,
                             float* room);

/* The span as the filter hears it, which has no past. Its samples are in `room`. */
Span whitener_process(const Whitener* whitener, const Span* span, Whitened* room);

/* Takes the tick before the span. Returns true if the taps have changed. */
bool whitener_listen(Whitener* whitener, const Span* span);
