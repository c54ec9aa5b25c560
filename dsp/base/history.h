/* A signal's recent past, readable as a plain array. The ring's end is stored again before its
 * start, so that no reader has to wrap. */
#pragma once

#include "dsp/base/arena.h"

#include <stdint.h>

typedef struct {
    float* samples;    /* [reach + capacity], and slack for a kernel that reads ahead */
    uint32_t capacity; /* frames that can be read back */
    uint32_t reach;    /* and those that can be read in one piece */
    uint32_t next;     /* where the next sample goes, 0..capacity - 1 */
} History;

/* All of it can be read in one piece. */
History history_make(Arena* arena, uint32_t capacity);

/* For a long delay that is read in short pieces, in half the memory. */
History history_make_long(Arena* arena, uint32_t capacity, uint32_t reach);

void history_clear(History* history);

/* Appends at most `capacity` frames. */
void history_write(History* history, const float* samples, uint32_t frames);

/* Adds `factor` times the newest `frames` of `other` to its own. Both are from history_make(), are
 * alike, and have been written in step. They may be the same. */
void history_add(History* history, float factor, const History* other, uint32_t frames);

/* Points past the newest sample: [-reach, 0) is the past. */
static inline const float* history_end(const History* history)
{
    return history->samples + history->reach + history->next;
}

/* The same of a long history, as it was `age` frames ago. */
static inline const float* history_before(const History* history, uint32_t age)
{
    return history_end(history) - age + (age > history->next ? history->capacity : 0);
}
