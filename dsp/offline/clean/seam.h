/* The place where one piece ends and the next begins, either of which may be missing, and the
 * error there as their edges move. */
#pragma once

#include "dsp/offline/clean/chunk.h"

/* An edge that fades over `softness` frames to each side. A hard one in the wrong place is a
 * click, whose cost would hide the way to the right place. */
typedef struct {
    int64_t place, softness;
} Gate;

/* One of the two pieces. Places are the primary's frames, from the seam's origin. */
typedef struct {
    const Piece* piece;
    const Response* response;
    float sign;    /* 1 if moving the edge later adds to the echo, -1 if it takes away */
    float* played; /* the warped reference, [channels][length] */
    float* heard;  /* its echo, [length] */
    Gate gate;
} SeamSide;

typedef struct {
    const Chunk* chunk;
    uint32_t thread;
    SeamSide sides[2];
    int64_t origin; /* the primary's frame at place 0, which is the centre of band frame 0 */
    int64_t length; /* frames */
    Range counted;  /* band frames whose error counts */
    Cut cut;
    Subbands target, error, slice;
    RealLanes* floors; /* [groups], the error's usual power */
    double* costs;     /* [frames] */
    float* samples;
} Seam;

/* For edges that stay within `places` of the primary. Returns false if the work has ended. */
bool seam_open(Seam* self, Arena* arena, const Chunk* chunk, uint32_t thread, const Piece* before,
               const Piece* after, Range places);

/* Begins again with this kind of cut, and the edges where the pieces have them. */
void seam_reset(Seam* self, Cut cut);

void seam_move(Seam* self, SeamSide* side, Gate gate);

/* The negative log likelihood of the error, but for a constant. */
double seam_cost(const Seam* self);
