/* Carries the references from the playback thread to the capture thread, with neither waiting.
 *
 * Whatever a captured block has heard was queued before it. So the shortest backlog that never runs
 * dry keeps the references ahead of their echo, whatever the devices' latencies, and the canceller
 * finds the lag that is left. The backlog begins at nothing, and grows when it does run dry.
 *
 * Each change of the backlog is a jump in the lag, which lets a second or two of echo through. So
 * once the echo is being cancelled, a rare late block is dropped rather than waited for, and a
 * small surplus is left alone. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/bounds.h"
#include "plugin/lib/samples.h"

#include <stdatomic.h>

/* All zero has no room, and can be restarted and destroyed. */
typedef struct {
    Arena arena;
    float* rings[MAX_CHANNELS]; /* [capacity], for each reference */
    uint32_t references;
    uint32_t capacity;              /* frames */
    double rate;                    /* Hz */
    _Atomic uint64_t written, read; /* frames */
    atomic_bool overflowed;

    /* The capture thread's own */
    bool flowing;       /* since the restart */
    uint32_t available; /* frames of this block that are still to be read; the rest are silence */
    uint64_t overdue;   /* frames that silence stood in for, to be dropped when they come */
    double missed;      /* a leaky count of such frames */
    uint64_t watched;   /* frames of this period */
    uint64_t spare;     /* the least backlog that a block of this period has left */
} Queue;

/* False, with the queue as it was, if memory runs out. */
bool queue_init(Queue* queue, const Layout* layout, uint32_t capacity);
void queue_destroy(Queue* queue);

/* Playback thread. False if there is no room for all the frames. */
bool queue_write(Queue* queue, Samples references, uint32_t frames);

/* Capture thread. A block is begun, and then all its frames are read, in any parts. `in_need` says
 * that the canceller has little to lose by a jump. */
void queue_begin_block(Queue* queue, uint32_t frames, bool in_need);
void queue_read(Queue* queue, float* const to[], uint32_t frames);

/* Capture thread. The next block drops all that is older than itself. */
void queue_restart(Queue* queue);
