#include "dsp/base/arena.h"

#include <stdlib.h>
#include <string.h>

enum {
    ALIGNMENT = 64, /* bytes: a cache line, and the widest vector */
};

struct ArenaBlock {
    ArenaBlock* next;
};

void* arena_take(Arena* arena, size_t bytes)
{
    const size_t padded = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (arena->loan.start && padded <= arena->loan.bytes) {
        arena->loan = (Loan){arena->loan.start + padded, arena->loan.bytes - padded};
        return arena->loan.start - padded;
    }
    const size_t size = ALIGNMENT + padded;
    ArenaBlock* block = aligned_alloc(ALIGNMENT, size);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    memset(block, 0, size);
    block->next = arena->blocks;
    arena->blocks = block;
    arena->bytes += size;
    return (char*)block + ALIGNMENT;
}

void arena_free(Arena* arena)
{
    ArenaBlock* block = arena->blocks;
    *arena = (Arena){0};
    while (block) {
        ArenaBlock* next = block->next;
        free(block);
        block = next;
    }
}
