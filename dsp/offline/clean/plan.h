/* Cuts a long recording into chunks that fit the memory. */
#pragma once

#include "dsp/offline/clean/chunk.h"

typedef struct {
    int64_t* cuts; /* [count + 1]: chunk i writes the primary from cut i to cut i + 1 */
    uint32_t count;
    int64_t margin;  /* frames to each side that a chunk learns from as well */
    uint32_t frames; /* of a problem that holds any of them, and its splits */
} Plan;

/* Of the workshop it does not need the problem. */
Plan plan_make(Arena* arena, const ChunkTools* shop, const Alignment* alignment);

static inline Range plan_window(const Plan* plan, uint32_t chunk)
{
    return widened((Range){plan->cuts[chunk], plan->cuts[chunk + 1]}, plan->margin);
}
