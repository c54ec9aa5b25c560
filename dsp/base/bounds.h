/* The fixed sizes that the whole core is built around. */
#pragma once

#include <stdint.h>

#ifdef __FAST_MATH__
#error "Quell tests for NaN and relies on the order of its sums: build it without -ffast-math"
#endif

enum {
    MIN_RATE = 8000,   /* Hz */
    MAX_RATE = 192000, /* Hz */
    MAX_CHANNELS = 2,  /* primaries, and references */
    MAX_ORDER = 65536, /* taps per reference */
    MAX_DELAY_MS = 1000,
    MAX_LOOKAHEAD_MS = 50,

    /* Frames between the points where controls apply and scheduled work runs. Counting in ticks,
     * not in the host's blocks, makes the output independent of how the host cuts the audio. */
    TICK = 64,

    /* Past frames of the reference that a learner may read. */
    HISTORY = MAX_ORDER + 32768,

    /* Past frames of the primary, and of the estimate, that a learner may read. */
    RECENT = 32768,
};

/* What an instance is made for. */
typedef struct {
    double rate;         /* Hz, MIN_RATE..MAX_RATE */
    uint32_t primaries;  /* 1..MAX_CHANNELS, and as many outputs */
    uint32_t references; /* 1..MAX_CHANNELS */
} Layout;
