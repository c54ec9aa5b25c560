/* A recording read on another's timeline. */
#pragma once

#include "dsp/offline/frames.h"
#include "dsp/offline/tape.h"
#include "dsp/offline/timing.h"
#include "dsp/offline/warp_kernels.h"

SincTable sinc_table_make(Arena* arena, uint32_t taps, double beta);

typedef struct {
    Tape tape;
    SincTable table;
} Warp;

Warp warp_make(Arena* arena, Tape tape);

/* One channel as it is heard during `frames` of the other timeline, but silent outside `gate`. */
void warp_read(const Warp* warp, const Timing* timing, uint32_t channel, Range frames, Range gate,
               float* out);

/* The same, where the offset at frame t is `offset` + `slope` t. */
void warp_read_straight(const Warp* warp, double offset, double slope, uint32_t channel,
                        Range frames, Range gate, float* out);
