/* Cuts the common timeline into chunks that fit the memory, and in which no recorder breaks. */
#pragma once

#include "dsp/offline/debleed/placement.h"

/* One chunk's frames. */
typedef struct {
    Range written; /* each follows the last */
    Range window;  /* that is learned from */
    double done;   /* the share of the timeline up to its end */
} Slot;

typedef struct {
    Slot* slots;
    uint32_t count;
    int64_t longest; /* window */
} Schedule;

/* No window has more than `most` frames. */
Schedule schedule_make(Arena* arena, const Placement placements[], uint32_t count, int64_t most,
                       double rate);
