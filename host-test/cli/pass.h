/* One run of the plugin over a take, with its latency taken out. */
#pragma once

#include "dsp/fir/path.h"
#include "host-test/cli/files/take.h"
#include "host-test/host/instance.h"

enum {
    MAX_LATENCY = 16384 /* frames */
};

typedef struct {
    Take* take;
    Instance* instance;
    Block block;
    uint64_t fed;         /* frames that the plugin has run */
    uint32_t latency;     /* frames */
    uint32_t to_drop;     /* frames of output that come before the take's first */
    uint32_t to_add;      /* frames to run after the take's last */
    TrackDelay delays[2]; /* [TRACK_PRIMARY], [TRACK_REFERENCE] */
    float rings[2][MAX_LATENCY][MAX_CHANNELS];
} Pass;

/* Activates the instance. The take is at its start. */
void pass_begin(Pass* pass, Take* take, Instance* instance);

/* Fills every track of the pass's block, all in step. Its frames are 0 at the end. */
bool pass_next(Pass* pass, Error* error);

/* Ends the pass, and gives the learned path with the delay that it had at the take's first frame.
 * The taps are in `arena`. */
bool pass_end(Pass* pass, Arena* arena, Path* path, Error* error);
