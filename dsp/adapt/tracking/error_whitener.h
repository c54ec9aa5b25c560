/* The prediction-error filter of the last 20 ms of the error.
 *
 * Least squares is the right test only in white noise. Through this filter a talker is close to
 * that, and what the echo has in the valleys of the talker's spectrum stands out. */
#pragma once

#include "dsp/base/history.h"
#include "dsp/base/stft.h"

enum {
    WHITENING_ORDER = 16
};

/* One tick of a signal, after as much of the last as the filter reaches into. */
typedef struct {
    float at[WHITENING_ORDER + TICK];
} TickSignal;

/* Where frame `first` of the tick goes. Frame 0 begins a new tick. */
static inline float* tick_signal_from(TickSignal* signal, uint32_t first)
{
    for (uint32_t n = 0; first == 0 && n < WHITENING_ORDER; ++n) {
        signal->at[n] = signal->at[TICK + n];
    }
    return signal->at + WHITENING_ORDER + first;
}

typedef struct {
    const Stft* stft; /* for its window, its pace and its scratch space */
    History error;
    float taps[WHITENING_ORDER + 1];
} ErrorWhitener;

ErrorWhitener error_whitener_make(Arena* arena, const Stft* stft);

void error_whitener_clear(ErrorWhitener* self);

/* Takes the error of a whole tick, and renews the filter when that is due. */
void error_whitener_listen(ErrorWhitener* self, const Span* tick, const float error[TICK]);

void error_whitener_filter(const ErrorWhitener* self, const TickSignal* signal, float out[TICK]);
