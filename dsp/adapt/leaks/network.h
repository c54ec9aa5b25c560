/* All the leaks between some microphones, and the schedule on which they learn. */
#pragma once

#include "dsp/adapt/leaks/branches.h"
#include "dsp/base/arena.h"
#include "dsp/base/simd/isa.h"
#include "dsp/fir/path.h"

typedef struct LeakNetwork LeakNetwork;

/* The microphones are the layout's primaries, and each has the others as its references. Paths have
 * up to `capacity` taps. */
LeakNetwork* leak_network_new(Arena* arena, const Layout* layout, uint32_t capacity, Isa isa);

/* Clears all history, and begins from `paths`, which may be its own. */
void leak_network_restart(LeakNetwork* self, const Path* paths);

void leak_network_forget(LeakNetwork* self);

/* Fills the branches for the tick that begins at `time`. Paths are learned to `order` taps. */
Branches* leak_network_begin_tick(LeakNetwork* self, uint64_t time, uint32_t order);

/* The frames by which an output must wait for its precursors. */
uint32_t leak_network_lookahead(const LeakNetwork* self);

/* After leak_network_begin_tick(): writes what the loop has failed to take from a microphone, late
 * by the lookahead. With `sum` NULL, its precursors rest. */
void leak_network_look_ahead(LeakNetwork* self, uint32_t primary, uint64_t time, float sum[TICK]);

/* Once the loop has run the branches to the tick's end. */
void leak_network_end_tick(LeakNetwork* self, const Span* tick, bool learning);

Path leak_network_paths(const LeakNetwork* self);

/* Changes with the paths. It may wrap. */
uint32_t leak_network_serial(const LeakNetwork* self);

/* A leak's power gain, or 0 if it is not proven. */
double leak_network_level(const LeakNetwork* self, uint32_t primary, uint32_t reference);
