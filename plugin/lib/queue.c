#include "plugin/lib/queue.h"

#include <string.h>

/* Far longer than a device's blocks, so that their coming and going is not taken for a backlog. */
static const double PERIOD_S = 1;

/* A surplus of more than this is no jitter: capture has lost frames, and the lag with them. */
static const double SURPLUS_S = 0.05;

/* Late frames are dropped up to this much, which is a few blocks, in about this time. */
static const double MISSED_S = 0.025;
static const double MISSED_MEMORY_S = 10;

bool queue_init(Queue* queue, const Layout* layout, uint32_t capacity)
{
    Arena arena = {0};
    float* rings[MAX_CHANNELS] = {0};
    for (uint32_t r = 0; r < layout->references; ++r) {
        rings[r] = ARENA_NEW(&arena, float, capacity);
    }
    if (arena.failed) {
        arena_free(&arena);
        return false;
    }
    queue_destroy(queue);
    *queue = (Queue){arena, .references = layout->references, .capacity = capacity,
                     .rate = layout->rate};
    memcpy(queue->rings, rings, sizeof rings);
    return true;
}

void queue_destroy(Queue* queue)
{
    arena_free(&queue->arena);
}

bool queue_write(Queue* queue, Samples references, uint32_t frames)
{
    const uint64_t written = atomic_load(&queue->written);
    if (written + frames - atomic_load(&queue->read) > queue->capacity) {
        atomic_store(&queue->overflowed, true);
        return false;
    }
    const uint32_t place = (uint32_t)(written % queue->capacity);
    const uint32_t head = min_u32(frames, queue->capacity - place);
    for (uint32_t r = 0; r < queue->references; ++r) {
        samples_read(references, queue->references, r, 0, head, queue->rings[r] + place);
        samples_read(references, queue->references, r, head, frames - head, queue->rings[r]);
    }
    atomic_store(&queue->written, written + frames);
    return true;
}

void queue_restart(Queue* queue)
{
    queue->flowing = false;
    queue->overdue = 0;
}

/* Returns how many frames to drop, given the `spare` that this block would leave. */
static uint64_t surplus(Queue* queue, uint64_t spare, uint32_t frames, bool in_need)
{
    if (!queue->flowing) {
        queue->flowing = true;
        queue->watched = 0;
        return spare;
    }
    queue->spare = queue->watched == 0 || spare < queue->spare ? spare : queue->spare;
    queue->watched += frames;
    if ((double)queue->watched < PERIOD_S * queue->rate) {
        return 0;
    }
    queue->watched = 0;
    return in_need || (double)queue->spare > SURPLUS_S * queue->rate ? queue->spare : 0;
}

/* Returns the backlog, less the overdue frames that have come. */
static uint64_t drop_overdue(Queue* queue)
{
    const uint64_t backlog = atomic_load(&queue->written) - atomic_load(&queue->read);
    const uint64_t dropped = backlog < queue->overdue ? backlog : queue->overdue;
    queue->overdue -= dropped;
    atomic_fetch_add(&queue->read, dropped);
    return backlog - dropped;
}

/* Frames that are missing are dropped when they come, or else kept, so that the backlog grows. */
static void miss(Queue* queue, uint32_t missing, uint32_t frames, bool in_need)
{
    queue->missed = retention(frames / queue->rate, MISSED_MEMORY_S) * queue->missed + missing;
    if (in_need || queue->missed > MISSED_S * queue->rate) {
        queue->overdue = 0;
        queue->missed = 0;
    } else {
        queue->overdue += missing;
    }
}

void queue_begin_block(Queue* queue, uint32_t frames, bool in_need)
{
    if (frames == 0) {
        return;
    }
    if (atomic_exchange(&queue->overflowed, false)) {
        atomic_store(&queue->read, atomic_load(&queue->written));
        queue_restart(queue);
    }
    const uint64_t backlog = drop_overdue(queue);
    queue->available = backlog < frames ? (uint32_t)backlog : frames;
    miss(queue, frames - queue->available, frames, in_need);
    atomic_fetch_add(&queue->read, surplus(queue, backlog - queue->available, frames, in_need));
}

void queue_read(Queue* queue, float* const to[], uint32_t frames)
{
    const uint64_t read = atomic_load(&queue->read);
    const uint32_t count = min_u32(frames, queue->available);
    const uint32_t place = (uint32_t)(read % queue->capacity);
    const uint32_t head = min_u32(count, queue->capacity - place);
    for (uint32_t r = 0; r < queue->references; ++r) {
        memcpy(to[r], queue->rings[r] + place, head * sizeof(float));
        memcpy(to[r] + head, queue->rings[r], (count - head) * sizeof(float));
        memset(to[r] + count, 0, (frames - count) * sizeof(float));
    }
    queue->available -= count;
    atomic_store(&queue->read, read + count);
}
