/* Keeps the newest path outside the canceller: across deactivation, for `save` and the display to
 * read, and from `restore` until the audio thread takes it up.
 *
 * The audio thread never waits. The other threads take turns on a lock that it does not touch. */
#pragma once

#include "dsp/jobs/echo.h"
#include "plugin/mailbox.h"

#include <pthread.h>

typedef struct {
    Mailbox learned;  /* from the audio thread, stamped with the restore that it grew from */
    Mailbox restored; /* to the audio thread, stamped with a count of restores */
    pthread_mutex_t lock;

    /* The audio thread's own */
    Canceller* canceller;
    uint32_t edition;      /* counts the copies, and may wrap */
    uint32_t serial;       /* of the canceller's path when it was last copied */
    uint32_t copy_in;      /* frames until the next copy may be made */
    uint32_t forgotten_in; /* frames until the canceller has acted on a reset */
} Keeper;

void keeper_init(Keeper* keeper, Canceller* canceller, const Layout* layout, Arena* arena);
void keeper_destroy(Keeper* keeper);

/* Audio thread */

/* Restarts the canceller from the newest path, whether learned or restored. */
void keeper_restart(Keeper* keeper);

/* Restarts the canceller only if a restored path is waiting. */
void keeper_take_restored(Keeper* keeper);

/* Makes the canceller forget, and drops the copy at once so that nothing brings it back. */
void keeper_forget(Keeper* keeper);

/* Follows `frames` of processing, and copies the path a few times a second while it changes. */
void keeper_advance(Keeper* keeper, uint32_t frames);

/* Copies the path now. */
void keeper_flush(Keeper* keeper);

/* Any other thread */

/* `path` is at the canceller's rate, and is copied. NULL stands for nothing learned. */
void keeper_restore(Keeper* keeper, const Path* path);

/* The newest path stays as it is until it is released. */
const Path* keeper_hold(Keeper* keeper);
void keeper_release(Keeper* keeper);
