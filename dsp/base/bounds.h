/* The fixed sizes that the whole core is built around. */
#pragma once

#include "dsp/base/numbers.h"

#ifdef __FAST_MATH__
#error "Quell tests for NaN and relies on the order of its sums: build it without -ffast-math"
#endif

enum {
    MIN_RATE = 8000,   /* Hz */
    MAX_RATE = 192000, /* Hz */
    MAX_CHANNELS = 2,  /* primaries, and references, of the echo job and the textbook filters */
    MAX_STAGE_CHANNELS = 8,                         /* the same of every other stage */
    MAX_ORDER_48K = 65536,                          /* taps per reference, at 48 kHz and below */
    MAX_ORDER = MAX_ORDER_48K * (MAX_RATE / 48000), /* and at any rate */
    MAX_DELAY_MS = 1000,
    MAX_LOOKAHEAD_MS = 50,

    /* Frames between the points where controls apply and scheduled work runs. Counting in ticks,
     * not in the host's blocks, makes the output independent of how the host cuts the audio. */
    TICK = 64,
};

/* What an instance is made for. */
typedef struct {
    double rate;         /* Hz, MIN_RATE..MAX_RATE */
    uint32_t primaries;  /* from 1, and as many outputs */
    uint32_t references; /* from 1 */
} Layout;

/* The most taps per reference: above 48 kHz, as many as last as long as MAX_ORDER_48K do there. */
static inline uint32_t layout_max_order(const Layout* layout)
{
    return layout->rate > 48000 ? (uint32_t)lround(MAX_ORDER_48K * layout->rate / 48000)
                                : MAX_ORDER_48K;
}

/* Past frames of the primary, and of the estimate, that a stage may read: the longest lookahead,
 * and a window before that. */
static inline uint32_t layout_recent(const Layout* layout)
{
    return (uint32_t)(0.125 * layout->rate);
}

/* The longest window in which an observer reads the reference before its delay. */
static inline uint32_t layout_window(const Layout* layout)
{
    return (uint32_t)(0.05 * layout->rate);
}

/* Past frames of the reference that a learner may read, in whole ticks. */
static inline uint32_t layout_history(const Layout* layout)
{
    return divide_up(layout_max_order(layout), TICK) * TICK +
           24576 * nearest_power_of_two(layout->rate / 48000);
}
