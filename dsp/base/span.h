/* A run of frames inside one tick, as the stages of the canceller hand it on. */
#pragma once

#include "dsp/base/bounds.h"

#include <stdbool.h>

/* Samples are finite and at most MAX_SAMPLE in size. */
#define MAX_SAMPLE 1.0e4F

typedef struct {
    const float* reference[MAX_STAGE_CHANNELS]; /* x, aligned: [-layout_history(), frames) */
    const float* played[MAX_STAGE_CHANNELS];    /* x before the delay line: [0, frames) */
    const float* primary[MAX_STAGE_CHANNELS];   /* d: [-layout_recent(), frames) */
    const float* estimate[MAX_STAGE_CHANNELS];  /* y, the convolver's: [-layout_recent(), frames) */
    uint64_t time;                              /* frames since the restart, at index 0 */
    uint32_t frames;                            /* 1..TICK */
} Span;

static inline bool span_ends_tick(const Span* span)
{
    return (span->time + span->frames) % TICK == 0;
}

/* The sum of a[n] b[n] over one tick. */
static inline float tick_product(const float a[TICK], const float b[TICK])
{
    float sums[8] = {0};
    for (uint32_t n = 0; n < TICK; n += 8) {
        for (uint32_t i = 0; i < 8; ++i) {
            sums[i] += a[n + i] * b[n + i];
        }
    }
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) +
           ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

/* The sum of (a[n] - b[n])^2 over one tick. */
static inline float tick_distance(const float a[TICK], const float b[TICK])
{
    float difference[TICK];
    for (uint32_t n = 0; n < TICK; ++n) {
        difference[n] = a[n] - b[n];
    }
    return tick_product(difference, difference);
}
