/* The stored form of a model: the one property that a plugin saves.
 *
 * docs/reference/state.md gives the formats. These functions allocate, and need nothing of LV2. */
#pragma once

#include "dsp/base/arena.h"
#include "plugin/state/model.h"

/* Its value is an atom:Chunk. */
#define STATE_KEY "urn:quell:path"

/* An atom:Bool, which a preset has in place of a model. If true, the learned one stays. */
#define STATE_KEEP_KEY "urn:quell:keepPath"

enum {
    STATE_VERSION = 1 /* of each format, so far */
};

typedef enum {
    STATE_OK,
    STATE_FOREIGN,        /* not a model at all */
    STATE_NEWER,          /* from a later version of the format */
    STATE_DAMAGED,        /* cut short, or altered */
    STATE_OUT_OF_RANGE,   /* intact, with a value that the job does not hold */
    STATE_OTHER_CHANNELS, /* for a plugin with other inputs */
    STATE_OTHER_JOB,
    STATE_NO_MEMORY,
} StateResult;

typedef struct StateFormat StateFormat;

extern const StateFormat ECHO_FORMAT, BLEED_FORMAT, FEEDBACK_FORMAT, HUM_FORMAT;

/* A clause for a message, such as "it is damaged". */
const char* state_explain(StateResult result);

/* The most that a path has at `rate`. */
uint32_t state_max_taps(const StateFormat* format, double rate);

/* Whether `model` is within the format's limits, so that it decodes once it is encoded. */
bool state_can_hold(const StateFormat* format, const Layout* layout, const Model* model);

/* Returns `*size` bytes for the caller to free(), or NULL if memory runs out. `layout` gives the
 * channel counts, and the model's path the rate. */
uint8_t* state_encode(const StateFormat* format, const Layout* layout, const Model* model,
                      size_t* size);

/* Reads a model for the channel counts of `layout`, at the rate that it was stored with. Its taps
 * are taken from `arena`. `model` is written only on success. */
StateResult state_decode(const StateFormat* format, const void* bytes, size_t size,
                         const Layout* layout, Arena* arena, Model* model);
