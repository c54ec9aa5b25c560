/* A signal's recent past, readable as one plain array. Every sample is stored twice, a ring's
 * length apart, so that no reader has to wrap. */
#pragma once

#include "dsp/base/arena.h"

#include <stdint.h>

typedef struct {
    float* samples;    /* [2 capacity], and slack for a kernel that reads ahead */
    uint32_t capacity; /* frames that can be read back */
    uint32_t next;     /* where the next sample goes, 0..capacity - 1 */
} History;

History history_make(Arena* arena, uint32_t capacity);

void history_clear(History* history);

/* Appends at most `capacity` frames. */
void history_write(History* history, const float* samples, uint32_t frames);

/* Adds `factor` times the newest `frames` of `other` to its own. Both have the same capacity, and
 * have been written in step. They may be the same. */
void history_add(History* history, float factor, const History* other, uint32_t frames);

/* Points past the newest sample: [-capacity, 0) is the past. */
static inline const float* history_end(const History* history)
{
    return history->samples + history->capacity + history->next;
}
