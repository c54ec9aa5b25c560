#include "plugin/keeper.h"

/* Between copies. A copy is made whole, because half of one path and half of the next cancel
 * nothing if a realignment came between them. */
static const double COPY_PERIOD_S = 0.1;

void keeper_init(Keeper* keeper, Canceller* canceller, const Layout* layout, Arena* arena)
{
    *keeper = (Keeper){.canceller = canceller, .serial = canceller_path_serial(canceller)};
    mailbox_init(&keeper->learned, layout, arena);
    mailbox_init(&keeper->restored, layout, arena);
    pthread_mutex_init(&keeper->lock, NULL);
}

void keeper_destroy(Keeper* keeper)
{
    pthread_mutex_destroy(&keeper->lock);
}

static void keep(Keeper* keeper, const Path* path)
{
    mailbox_send(&keeper->learned, path, mailbox_last_collected(&keeper->restored)->stamp);
    ++keeper->edition;
}

static bool keep_restored(Keeper* keeper)
{
    const bool waiting = mailbox_collect(&keeper->restored);
    if (waiting) {
        keep(keeper, &mailbox_last_collected(&keeper->restored)->path);
    }
    return waiting;
}

static void restart_from_kept(Keeper* keeper)
{
    const Path* path = &mailbox_last_sent(&keeper->learned)->path;
    canceller_restart(keeper->canceller, path->length > 0 ? path : NULL);
    keeper->serial = canceller_path_serial(keeper->canceller);
    keeper->forgotten_in = 0;
}

void keeper_restart(Keeper* keeper)
{
    keep_restored(keeper);
    restart_from_kept(keeper);
}

void keeper_take_restored(Keeper* keeper)
{
    if (keep_restored(keeper)) {
        restart_from_kept(keeper);
    }
}

void keeper_forget(Keeper* keeper)
{
    canceller_forget(keeper->canceller);
    keep(keeper, NULL);
    keeper->forgotten_in = TICK + 1;
}

static uint32_t counted_down(uint32_t count, uint32_t frames)
{
    return count > frames ? count - frames : 0;
}

void keeper_advance(Keeper* keeper, uint32_t frames)
{
    keeper->forgotten_in = counted_down(keeper->forgotten_in, frames);
    keeper->copy_in = counted_down(keeper->copy_in, frames);
    if (keeper->copy_in == 0) {
        keeper_flush(keeper);
    }
}

void keeper_flush(Keeper* keeper)
{
    const uint32_t serial = canceller_path_serial(keeper->canceller);
    if (serial != keeper->serial && keeper->forgotten_in == 0) {
        const Path path = canceller_path(keeper->canceller);
        keep(keeper, &path);
        keeper->serial = serial;
        keeper->copy_in = (uint32_t)(COPY_PERIOD_S * path.rate);
    }
}

void keeper_restore(Keeper* keeper, const Path* path)
{
    pthread_mutex_lock(&keeper->lock);
    mailbox_send(&keeper->restored, path, mailbox_last_sent(&keeper->restored)->stamp + 1);
    pthread_mutex_unlock(&keeper->lock);
}

const Path* keeper_hold(Keeper* keeper)
{
    pthread_mutex_lock(&keeper->lock);
    mailbox_collect(&keeper->learned);
    const Letter* learned = mailbox_last_collected(&keeper->learned);
    const Letter* restored = mailbox_last_sent(&keeper->restored);
    return learned->stamp == restored->stamp ? &learned->path : &restored->path;
}

void keeper_release(Keeper* keeper)
{
    pthread_mutex_unlock(&keeper->lock);
}
