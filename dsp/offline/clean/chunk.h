/* As much of one primary as is learned from at once.
 *
 * Its pieces are laid end to end in the band frames of one problem, each with the reference's past
 * before it and room for its ringing after it. So pieces that lie far apart in the recording, or
 * that hear different parts of the reference at the same moment, can share a response. */
#pragma once

#include "dsp/offline/hindsight/response.h"
#include "dsp/offline/sync/sync.h"
#include "dsp/offline/warp.h"

enum {
    MAX_EPOCHS = 12,
};

/* Where the reference's sound is cut. */
typedef enum {
    CUT_AT_MICROPHONE, /* at once: the recorder dropped out, or the path became another */
    CUT_AT_PLAYER,     /* before the room, which rings on */
} Cut;

typedef struct {
    int64_t place; /* the primary's frame */
    Cut cut;
} Edge;

/* A stretch with one timing and one response. */
typedef struct {
    Edge start, end;
    Range limits; /* that the edges may move out to */
    Range core;   /* and in to */
    Timing timing;
    Timing level;     /* of the reference at the player, in nepers, on the same knots */
    uint32_t passage; /* that it is part of */
    uint32_t epoch;   /* the index of its response, which a run of neighbours shares */
    Range frames;     /* of the problem */
    int64_t shift;    /* from those to the band frames of the recording */
} Piece;

/* What all chunks share. */
typedef struct {
    Work* work;
    const Recording* primary;
    Warp reference;
    Transforms transforms;
    Problem problem;
    uint32_t groups, low_groups;
    double rate;
} ChunkTools;

typedef struct {
    ChunkTools* shop;
    Arena arena;
    Piece* pieces; /* in the primary's order, with room for a split to each epoch */
    uint32_t count;
    uint32_t channel; /* of the primary */
    Response responses[MAX_EPOCHS];
    uint32_t epochs;
    float* echo; /* the estimate's samples, on the problem's timeline */
} Chunk;

/* The problem's frames that a piece with such limits takes. */
int64_t chunk_frames_for(const ChunkTools* shop, Range limits);

/* Takes those pieces of the alignment that lie in `window` of the primary. */
Chunk chunk_make(ChunkTools* shop, uint32_t channel, const Alignment* alignment, Range window);

/* The problem's frames that chunk_make() would take, and those that a split takes besides. */
int64_t chunk_frames_needed(const ChunkTools* shop, const Alignment* alignment, Range window);
int64_t chunk_frames_of_split(const ChunkTools* shop);

/* The problem's frames of an epoch; empty if it has no piece left. */
Range chunk_epoch(const Chunk* self, uint32_t epoch);

/* Gives what follows `frame` of the problem in its epoch to the newest epoch. The pieces are to
 * be laid out again, and so it takes the splits of one layout from the last to the first. */
void chunk_split(Chunk* self, int64_t frame);

/* Removes an epoch's pieces. */
void chunk_drop(Chunk* self, uint32_t epoch);

void chunk_lay_out(Chunk* self);
