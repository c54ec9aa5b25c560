/* What is behind a Quell, for the library's own files and the LV2 glue. */
#pragma once

#include "plugin/lib/controls.h"
#include "plugin/lib/queue.h"
#include "plugin/state/snapshot.h"

struct Quell {
    const Job* job;
    void* core;
    Layout layout;
    PortTable table;
    Controls controls;
    Snapshot snapshot;
    Queue queue;            /* without room until quell_split() */
    atomic_bool forgetting; /* asked for, and not yet taken up */

    /* The audio thread's own: what the job reads and writes. */
    Ports ports;
};

/* A call that processes begins a block, runs it in any number of parts, and ends it. The arrays may
 * be NULL. */
void block_begin(Quell* self);
void block_run(Quell* self, const float* const in[], const float* const reference[],
               float* const out[], uint32_t frames);
void block_end(Quell* self, uint32_t frames);
