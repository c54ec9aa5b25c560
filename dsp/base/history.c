#include "dsp/base/history.h"

#include "dsp/base/bounds.h"
#include "dsp/base/numbers.h"

#include <string.h>

History history_make(Arena* arena, uint32_t capacity)
{
    return history_make_long(arena, capacity, capacity);
}

History history_make_long(Arena* arena, uint32_t capacity, uint32_t reach)
{
    return (History){ARENA_NEW(arena, float, reach + capacity + TICK), capacity, reach, 0};
}

/* A history that is read only from its end has its second half written first. */
void history_clear(History* history)
{
    const uint32_t ring = history->reach < history->capacity ? history->capacity : 0;
    memset(history->samples, 0, sizeof(float) * (history->reach + ring));
    history->next = 0;
}

void history_write(History* history, const float* samples, uint32_t frames)
{
    const uint32_t single = history->capacity - history->reach; /* frames that are stored once */
    while (frames > 0) {
        const bool twice = history->next >= single;
        const uint32_t count =
            min_u32(frames, (twice ? history->capacity : single) - history->next);
        float* to = history->samples + history->reach + history->next;
        memcpy(to, samples, count * sizeof(float));
        if (twice) {
            memcpy(to - history->capacity, samples, count * sizeof(float));
        }
        history->next = (history->next + count) % history->capacity;
        samples += count;
        frames -= count;
    }
}

void history_add(History* history, float factor, const History* other, uint32_t frames)
{
    const uint32_t end = history->capacity + history->next;
    for (uint32_t n = end - frames; n < end; ++n) {
        history->samples[n] += factor * other->samples[n];
    }
    const uint32_t wrapped = frames > history->next ? frames - history->next : 0;
    float* start = history->samples + history->next + wrapped - frames;
    memcpy(start, start + history->capacity, (frames - wrapped) * sizeof(float));
}
