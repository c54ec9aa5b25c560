#include "dsp/base/history.h"

#include "dsp/base/bounds.h"
#include "dsp/base/numbers.h"

#include <string.h>

History history_make(Arena* arena, uint32_t capacity)
{
    return (History){ARENA_NEW(arena, float, 2 * capacity + TICK), capacity, 0};
}

void history_clear(History* history)
{
    memset(history->samples, 0, sizeof(float) * history->capacity); /* the rest is written first */
    history->next = 0;
}

void history_write(History* history, const float* samples, uint32_t frames)
{
    while (frames > 0) {
        const uint32_t count = min_u32(frames, history->capacity - history->next);
        float* to = history->samples + history->next;
        memcpy(to, samples, count * sizeof(float));
        memcpy(to + history->capacity, samples, count * sizeof(float));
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
