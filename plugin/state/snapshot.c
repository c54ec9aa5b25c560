#include "plugin/state/snapshot.h"

/* Between copies. A copy is made whole, because half of one path and half of the next cancel
 * nothing if a realignment came between them. Only separable paths go a primary at a time: those
 * of eight microphones are megabytes, too much for one short block. */
static const double COPY_PERIOD_S = 0.1;

bool snapshot_init(Snapshot* snapshot, const Job* job, void* core, const Layout* layout)
{
    *snapshot = (Snapshot){job, *layout, .core = core, .serial = job->serial(core)};
    const uint32_t max_taps = state_max_taps(job->format, layout->rate);
    mailbox_init(&snapshot->learned, layout, max_taps);
    mailbox_init(&snapshot->restored, layout, max_taps);
    pthread_mutex_init(&snapshot->lock, NULL);
    return mailbox_furnish_all(&snapshot->learned, &snapshot->arena);
}

void snapshot_destroy(Snapshot* snapshot)
{
    pthread_mutex_destroy(&snapshot->lock);
    arena_free(&snapshot->arena);
}

static void publish(Snapshot* snapshot)
{
    mailbox_send(&snapshot->learned, mailbox_last_collected(&snapshot->restored)->stamp);
    snapshot->copy.primaries = 0;
    ++snapshot->edition;
}

static void replace(Snapshot* snapshot, const Model* model)
{
    mailbox_write(&snapshot->learned, model, 0, snapshot->layout.primaries);
    publish(snapshot);
}

static bool collect_restored(Snapshot* snapshot)
{
    const bool waiting = mailbox_collect(&snapshot->restored);
    if (waiting) {
        replace(snapshot, &mailbox_last_collected(&snapshot->restored)->model);
    }
    return waiting;
}

static const Model* newest(const Snapshot* snapshot)
{
    return &mailbox_last_sent(&snapshot->learned)->model;
}

static void restart_job(Snapshot* snapshot)
{
    snapshot->job->restart(snapshot->core, newest(snapshot));
    snapshot->serial = snapshot->job->serial(snapshot->core);
    snapshot->copy.primaries = 0;
    snapshot->forgotten_in = 0;
}

void snapshot_restart(Snapshot* snapshot)
{
    collect_restored(snapshot);
    restart_job(snapshot);
}

void snapshot_take_restored(Snapshot* snapshot)
{
    if (!collect_restored(snapshot)) {
        return;
    }
    if (snapshot->job->in_loop && !model_path(newest(snapshot))) {
        snapshot_forget(snapshot);
    } else {
        restart_job(snapshot);
    }
}

void snapshot_forget(Snapshot* snapshot)
{
    snapshot->job->forget(snapshot->core);
    replace(snapshot, &(Model){0});
    snapshot->forgotten_in = TICK + 1;
}

/* Copies the taps of up to `primaries` more, and publishes once it has them all. */
static void copy_some(Snapshot* snapshot, uint32_t primaries)
{
    const uint32_t serial = snapshot->job->serial(snapshot->core);
    if (serial == snapshot->serial || snapshot->forgotten_in > 0) {
        return;
    }
    const Model model = snapshot->job->model(snapshot->core);
    Copy* copy = &snapshot->copy;
    if (copy->primaries == 0 || copy->length != model.path.length) {
        *copy = (Copy){0, serial, model.path.length};
    }
    const uint32_t end = min_u32(copy->primaries + primaries, snapshot->layout.primaries);
    mailbox_write(&snapshot->learned, &model, copy->primaries, end);
    copy->primaries = end;
    snapshot->copy_in = (uint32_t)(COPY_PERIOD_S * snapshot->layout.rate);
    if (end == snapshot->layout.primaries) {
        snapshot->serial = copy->serial;
        publish(snapshot);
    }
}

static uint32_t counted_down(uint32_t count, uint32_t frames)
{
    return count > frames ? count - frames : 0;
}

void snapshot_advance(Snapshot* snapshot, uint32_t frames)
{
    snapshot->forgotten_in = counted_down(snapshot->forgotten_in, frames);
    snapshot->copy_in = counted_down(snapshot->copy_in, frames);
    if (snapshot->copy_in == 0) {
        copy_some(snapshot, snapshot->job->separable ? 1 : snapshot->layout.primaries);
    }
}

void snapshot_update(Snapshot* snapshot)
{
    snapshot->copy.primaries = 0;
    copy_some(snapshot, snapshot->layout.primaries);
}

/* Many instances never restore, so the room for it is taken only when it is needed. */
bool snapshot_restore(Snapshot* snapshot, const Model* model)
{
    Mailbox* mailbox = &snapshot->restored;
    pthread_mutex_lock(&snapshot->lock);
    const bool fits = !model_path(model) || mailbox_furnish_draft(mailbox, &snapshot->arena);
    if (fits) {
        mailbox_write(mailbox, model, 0, snapshot->layout.primaries);
        mailbox_send(mailbox, mailbox_last_sent(mailbox)->stamp + 1);
    }
    pthread_mutex_unlock(&snapshot->lock);
    return fits;
}

const Model* snapshot_hold(Snapshot* snapshot)
{
    pthread_mutex_lock(&snapshot->lock);
    mailbox_collect(&snapshot->learned);
    const Letter* learned = mailbox_last_collected(&snapshot->learned);
    const Letter* restored = mailbox_last_sent(&snapshot->restored);
    return learned->stamp == restored->stamp ? &learned->model : &restored->model;
}

void snapshot_release(Snapshot* snapshot)
{
    pthread_mutex_unlock(&snapshot->lock);
}
