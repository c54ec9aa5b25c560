/* The stored form of a learned path: the one property that the plugins save.
 *
 * docs/state.md gives the format. These functions allocate, and need nothing of LV2. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/fir/path.h"

/* Its value is an atom:Chunk. */
#define STATE_KEY "urn:quell:path"

/* An atom:Bool, which a preset has in place of a path. If true, the learned path stays. */
#define STATE_KEEP_KEY "urn:quell:keepPath"

enum {
    STATE_VERSION = 1
};

typedef enum {
    STATE_OK,
    STATE_FOREIGN,        /* not a path at all */
    STATE_NEWER,          /* from a later version of the format */
    STATE_DAMAGED,        /* cut short, or altered */
    STATE_OUT_OF_RANGE,   /* intact, with a value that no canceller holds */
    STATE_OTHER_CHANNELS, /* for a plugin with other inputs */
    STATE_NO_MEMORY,
} StateResult;

/* A clause for a message, such as "it is damaged". */
const char* state_explain(StateResult result);

/* Whether `path` is within the format's limits, so that it decodes once it is encoded. */
bool state_can_hold(const Layout* layout, const Path* path);

/* Returns `*size` bytes for the caller to free(), or NULL if memory runs out. `layout` gives the
 * channel counts, and `path` the rate. */
uint8_t* state_encode(const Layout* layout, const Path* path, size_t* size);

/* Reads a path for the channel counts of `layout`, at the rate that it was stored with. Its taps
 * are taken from `arena`. `path` is written only on success. */
StateResult state_decode(const void* bytes, size_t size, const Layout* layout, Arena* arena,
                         Path* path);
