/* The audio that a recording is worked through in, so that memory does not grow with its length. */
#pragma once

#include "dsp/base/bounds.h"

enum {
    BLOCK = 4096,        /* frames */
    BLOCK_CHANNELS = 64, /* of a file, as many as a MADI recorder has */
};

typedef enum {
    TRACK_PRIMARY,
    TRACK_REFERENCE,
    TRACK_CLEANED,
    TRACK_REMOVED,
    TRACK_COUNT,
} Track;

/* Starts zeroed, and a channel that the recording lacks stays so. */
typedef struct {
    float samples[TRACK_COUNT][BLOCK_CHANNELS][BLOCK];
    uint32_t frames;
} Block;

/* An array of pointers to those channels of a track that an echo plugin takes. */
#define CHANNELS(block, track)                                                                     \
    {                                                                                              \
        (block)->samples[track][0], (block)->samples[track][1]                                     \
    }

static inline uint32_t track_channels(const Layout* layout, Track track)
{
    return track == TRACK_REFERENCE ? layout->references : layout->primaries;
}

/* The sum of a track's channels. */
static inline float block_mix(const Block* block, Track track, uint32_t frame)
{
    return block->samples[track][0][frame] + block->samples[track][1][frame];
}

/* A delay of one track. */
typedef struct {
    float* ring; /* [frames][channels], zeroed; not owned */
    uint32_t channels;
    uint32_t frames;
    uint32_t at;
} TrackDelay;

void block_delay(Block* block, Track track, TrackDelay* delay);

/* Drops up to `frames` from the start of every track, and returns how many. It is for a latency,
 * and no plugin that has one takes more than MAX_STAGE_CHANNELS. */
uint32_t block_drop(Block* block, uint32_t frames);
