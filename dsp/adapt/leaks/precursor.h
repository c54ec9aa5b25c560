/* What a leak's causal filter W lacks of its path H, for an output that may wait.
 *
 * A distant microphone hears its own source through a room, and undoing that takes the future. The
 * loop cannot wait for it, so it runs on W. A second, short filter on the loop's outputs then
 * subtracts H - W from a delayed copy. */
#pragma once

#include "dsp/adapt/leaks/workshop.h"
#include "dsp/base/ramp.h"
#include "dsp/fir/convolver.h"

typedef struct {
    Convolver* convolver; /* H - W, from `lead` frames before lag 0 */
    uint32_t lead;
    bool running;
} Precursor;

/* `first` is that of the source's first leak, or NULL for that one itself. */
Precursor precursor_make(Arena* arena, const Workshop* workshop, const Precursor* first);

/* It holds nothing after either, until a path is next published. */
void precursor_restart(Precursor* self);
void precursor_stop(Precursor* self);

/* Before and after the workshop's path is made causal. */
void precursor_take_path(Precursor* self, const Workshop* workshop);
void precursor_publish(Precursor* self, const Workshop* workshop);

/* Adds a tick to `sum`. `past` points past the source's last whole tick, so this is late by the
 * lead and a tick. */
void precursor_add(Precursor* self, const float* past, uint64_t time, Ramp gain, float sum[TICK]);
