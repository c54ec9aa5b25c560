/* Memory that lives as long as its owner: taken at set-up, and freed in one call. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct ArenaBlock ArenaBlock;

/* Memory from an arena that its owner lends to another, for parts that never run at the same time.
 */
typedef struct {
    char* start;
    size_t bytes;
} Loan;

/* Starts zeroed. A constructor takes all that it needs, and its caller tests `failed` once. */
typedef struct {
    ArenaBlock* blocks;
    size_t bytes; /* taken so far */
    bool failed;
    Loan loan; /* what is left of it is taken first */
} Arena;

/* Zeroed, aligned for any vector, and with every page touched so that no later use faults.
 * Returns NULL, and sets `failed`, when memory runs out. */
void* arena_take(Arena* arena, size_t bytes);

#define ARENA_NEW(arena, Type, count) ((Type*)arena_take(arena, sizeof(Type) * (size_t)(count)))

void arena_free(Arena* arena);
