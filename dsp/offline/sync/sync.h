/* Finds where, and how fast, one recording is heard in another: to some hundredths of a
 * millisecond, and with the ends of each passage known to a few tenths of a second. */
#pragma once

#include "dsp/offline/frames.h"
#include "dsp/offline/sync/sketch.h"
#include "dsp/offline/timing.h"

/* A stretch of the primary in which the reference runs on without a break. */
typedef struct {
    Range frames;
    Timing timing; /* of the strongest arrival */
} Passage;

typedef struct {
    Passage* passages; /* in the primary's order, and apart */
    uint32_t count;
    bool guessed; /* nothing was found, and the one passage is the hint's */
} Alignment;

typedef struct {
    double offset_s; /* decides between matches that are equally good */
    bool stated;     /* by time stamps or the user, and so tried first */
    bool forced;     /* nothing else is tried */
    double done;     /* the work's progress at the end of the search */
} SyncHint;

/* Where it can follow nothing, it returns the best straight line near the hint, for the caller to
 * put to a more sensitive test. There is no passage only if that leaves no time in common. */
Alignment sync_find(Arena* arena, Work* work, const Sketch* primary, const Sketch* reference,
                    SyncHint hint);
