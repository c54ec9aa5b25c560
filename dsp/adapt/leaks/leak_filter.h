/* The part of a leak that lies in the signal path: its convolver, and the gain after it. */
#pragma once

#include "dsp/adapt/leaks/branches.h"
#include "dsp/adapt/leaks/precursor.h"
#include "dsp/base/history.h"
#include "dsp/base/ramp.h"
#include "dsp/fir/convolver.h"

typedef struct {
    const Workshop* workshop;
    const History* source; /* y */
    uint32_t column;       /* the target's, in a Fan */
    uint32_t phase; /* frames by which its blocks are set off, so that not all fall in one tick */
    Convolver* convolver;
    Precursor precursor;
    History estimate; /* w * y */
    Spectra spectra;  /* of the estimate */
    Ramp gain;        /* g, as the loop has it */
    bool awake;       /* the convolver runs */
} LeakFilter;

/* The first filter of a source. */
LeakFilter leak_filter_make(Arena* arena, const Workshop* workshop, const History* source,
                            uint32_t column, uint32_t phase);

/* A further one. */
LeakFilter leak_filter_make_beside(Arena* arena, const LeakFilter* first, uint32_t column);

/* After its source's history is cleared. Returns whether the `length` taps are a path at all, and
 * if so has them in use from the next frame on. They may be its own. */
bool leak_filter_restart(LeakFilter* self, const float* taps, uint32_t length);

/* The convolver's taps are zero from `length` on, so that all paths read as long as the longest. */
void leak_filter_publish(LeakFilter* self, const float* taps, uint32_t length);

/* Between ticks: moves a factor from the gain into the taps. The product stays as it was. */
void leak_filter_scale(LeakFilter* self, float scale);

void leak_filter_sleep(LeakFilter* self, Fan* fan);
void leak_filter_wake(LeakFilter* self);

/* While awake: fills its column of the source's fan, for the tick that begins at `time`. */
void leak_filter_begin_tick(LeakFilter* self, uint64_t time, float gain, Fan* fan);

/* And takes that tick's estimate from it, and adds `gain` times that to `sum`. */
void leak_filter_end_tick(LeakFilter* self, const Fan* fan, float gain, float sum[TICK]);

/* Once a hop, which ended `elapsed` frames ago: takes `gain` times the estimate from `error`. */
void leak_filter_analyse(LeakFilter* self, uint32_t elapsed, float gain, Spectra* error);
