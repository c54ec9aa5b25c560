/* The reference, delayed by any number of frames that may glide from tick to tick. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/history.h"
#include "dsp/base/simd/signal_kernels.h"

enum {
    SINC_REACH = 24, /* frames to each side that an interpolated sample is made from */
};

/* A fractional delay as a filter: out(n) = sum over k < count of taps[k] in(n - first - k). */
typedef struct {
    float taps[2 * SINC_REACH];
    uint32_t first, count;
} Interpolator;

typedef struct {
    const SignalKernels* kernels;
    uint32_t channels;
    History input[MAX_STAGE_CHANNELS];
    History output[MAX_STAGE_CHANNELS];
    uint32_t history;      /* frames of the output that can be read back */
    double delay;          /* frames, at the end of this tick */
    double longest;        /* frames */
    Interpolator from, to; /* at the start and end of this tick */
    bool gliding;
} DelayLine;

DelayLine delay_line_make(Arena* arena, const Layout* layout, Isa isa);

/* Clears both histories. */
void delay_line_restart(DelayLine* line, double delay);

/* At a tick's start: the delay changes by `change` frames over this tick. */
void delay_line_glide(DelayLine* line, double change);

/* At a tick's start: sets the delay, and rewrites the output's history as if it had been so. */
void delay_line_jump(DelayLine* line, double delay);

/* Appends frames to one channel, the first of them `phase` frames into the tick. Returns where
 * they begin in the output's history. */
const float* delay_line_process(DelayLine* line, uint32_t channel, const float* samples,
                                uint32_t phase, uint32_t frames);
