/* A run of frames inside one tick, as the stages of the canceller hand it on. */
#pragma once

#include "dsp/bounds.h"

/* Samples are finite and at most MAX_SAMPLE in size. */
#define MAX_SAMPLE 1.0e4F

typedef struct {
    const float* reference[MAX_CHANNELS]; /* x, aligned: [-HISTORY, frames)          */
    const float* primary[MAX_CHANNELS];   /* d: [0, frames)                          */
    const float* estimate[MAX_CHANNELS];  /* y, the convolver's output: [0, frames)  */
    uint64_t time;                        /* frames since the restart, at index 0    */
    uint32_t frames;                      /* 1..TICK                                 */
} Span;

static inline int span_ends_tick(const Span* span)
{
    return (span->time + span->frames) % TICK == 0;
}
