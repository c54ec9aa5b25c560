/* One run of the plugin over a take, with its latency taken out. */
#pragma once

#include "host-test/cli/files/take.h"
#include "host-test/cli/rack.h"

typedef struct {
    Take* take;
    Rack* rack;
    Arena* arena;
    Block block;
    uint64_t fed;         /* frames that the plugin has run */
    uint32_t to_drop;     /* frames of output that come before the take's first */
    uint32_t to_add;      /* frames to run after the take's last */
    TrackDelay delays[2]; /* [TRACK_PRIMARY], [TRACK_REFERENCE] */
} Pass;

/* The take is at its start. `pass` is zeroed, or has been used for the same take. */
void pass_begin(Pass* pass, Take* take, Rack* rack, Arena* arena);

/* Fills every track of the pass's block, all in step. Its frames are 0 at the end. */
bool pass_next(Pass* pass, Error* error);
