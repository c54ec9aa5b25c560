/* The state snapshot: a copy of the job's newest model. It outlasts deactivation, is what `save`
 * and the display read, and holds what `restore` brings until the audio thread takes it up.
 *
 * The audio thread never waits. The other threads take turns on a lock that it does not touch. */
#pragma once

#include "plugin/job.h"
#include "plugin/state/mailbox.h"

#include <pthread.h>

/* A copy that is under way. */
typedef struct {
    uint32_t primaries; /* whose taps are done */
    uint32_t serial;    /* of the job's model when it began */
    uint32_t length;    /* of its paths then */
} Copy;

typedef struct {
    const Job* job;
    Layout layout;
    Mailbox learned;  /* from the audio thread, stamped with the restore that it grew from */
    Mailbox restored; /* to the audio thread, stamped with a count of restores */
    pthread_mutex_t lock;
    Arena arena; /* under the lock */

    /* The audio thread's own */
    void* core;
    Copy copy;
    uint32_t edition;      /* counts the snapshots, and may wrap */
    uint32_t serial;       /* of the job's model when it was last copied */
    uint32_t copy_in;      /* frames until copying may go on */
    uint32_t forgotten_in; /* frames until the job has acted on a reset */
} Snapshot;

/* False if memory runs out. Destroy it either way. */
bool snapshot_init(Snapshot* snapshot, const Job* job, void* core, const Layout* layout);
void snapshot_destroy(Snapshot* snapshot);

/* Audio thread */

/* Restarts the job from the newest model, whether learned or restored. */
void snapshot_restart(Snapshot* snapshot);

/* Gives the job a restored model, if one is waiting. */
void snapshot_take_restored(Snapshot* snapshot);

/* Makes the job forget, and empties the snapshot at once so that nothing brings the model back. */
void snapshot_forget(Snapshot* snapshot);

/* Follows `frames` of processing, and copies the model a few times a second while it changes. */
void snapshot_advance(Snapshot* snapshot, uint32_t frames);

/* Copies the model now. */
void snapshot_update(Snapshot* snapshot);

/* Any other thread */

/* `model` is at the job's rate, and is copied. False, with nothing changed, if memory runs out. */
bool snapshot_restore(Snapshot* snapshot, const Model* model);

/* The newest model stays as it is until it is released. */
const Model* snapshot_hold(Snapshot* snapshot);
void snapshot_release(Snapshot* snapshot);
