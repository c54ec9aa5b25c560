/* The instances that clean a take: one, or one for each channel if the plugin takes them singly. */
#pragma once

#include "host-test/cli/block.h"
#include "host-test/cli/options.h"
#include "host-test/host/bundle.h"
#include "host-test/host/instance.h"

/* Starts zeroed. */
typedef struct {
    Instance* instances[BLOCK_CHANNELS]; /* [count], all with the same controls */
    uint32_t count;
} Rack;

/* For the channels of `layout`, and not yet active. Free it whether or not this succeeds. */
bool rack_start(Rack* rack, Bundle* bundle, const Layout* layout, const Options* options,
                Error* error);
void rack_free(Rack* rack);

void rack_set(Rack* rack, const char* symbol, float value);

/* Cleans the block's primary into the track `out`. */
void rack_run(Rack* rack, Block* block, Track out);

/* Whether any instance says that it is cancelling. */
bool rack_cancels(const Rack* rack);

/* Stops each instance, and has it begin the next run from what it has learned, as a reopened
 * session does. */
bool rack_rewind(Rack* rack, Error* error);
