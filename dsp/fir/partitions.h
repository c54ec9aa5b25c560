/* One stage of the convolver: overlap-save on partitions of one size.
 *
 * It applies taps [size, (count + 1) size). As they begin a whole partition late, a block's output
 * needs only the reference before that block, and adds no latency. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/spectrum.h"

enum {
    TAP_SETS = 2, /* the taps in use, and those to fade to */
};

/* The references' past blocks. Stages of one size with the same references may share them. */
typedef struct {
    ComplexLanes* rings[MAX_STAGE_CHANNELS]; /* [reference][capacity][groups], newest first */
    uint32_t newest;                         /* row of the rings */
    uint32_t known; /* rows, from the newest on, that match the reference */
    uint64_t time;  /* at which the current block begins */
} BlockSpectra;

typedef struct {
    Layout layout;
    Spectrum spectrum;
    uint32_t size;     /* frames per block, and taps per partition */
    uint32_t capacity; /* partitions */
    uint32_t groups;   /* per spectrum */

    BlockSpectra* inputs;

    ComplexLanes* taps[TAP_SETS][MAX_STAGE_CHANNELS][MAX_STAGE_CHANNELS]; /* [capacity][groups] */
    uint32_t count[TAP_SETS];                                             /* partitions in use */
    float* output[TAP_SETS][MAX_STAGE_CHANNELS]; /* [size], of the current block */
    ComplexLanes* sum;                           /* [groups] */
} Partitions;

/* For taps [size, end). `shared` is another stage's inputs, or NULL. */
Partitions partitions_make(Arena* arena, const Layout* layout, Isa isa, uint32_t size, uint32_t end,
                           BlockSpectra* shared);

/* How many partitions a path of `length` taps fills. */
uint32_t partitions_needed(const Partitions* stage, uint32_t length);

/* Transforms one partition of a path whose taps are zero from its length to that partition's end.
 */
void partitions_load(Partitions* stage, uint32_t set, uint32_t partition,
                     float* taps[MAX_STAGE_CHANNELS][MAX_STAGE_CHANNELS]);

/* Moves on to the block that begins at `reference[r][0]` and `time`, unless a sharer has. */
void partitions_advance(Partitions* stage, const float* const reference[], uint64_t time);

/* Brings the spectra of the last `count` blocks up to date. `elapsed` is as below. */
void partitions_recall(Partitions* stage, uint32_t count, const float* const reference[],
                       uint32_t elapsed);

/* Fills a set's output. `reference[r][-elapsed]` is the block's first frame. */
void partitions_render(Partitions* stage, uint32_t set, const float* const reference[],
                       uint32_t elapsed);

/* Multiplies one primary's output and taps: those in use, and the first `least` partitions. */
void partitions_scale(Partitions* stage, uint32_t primary, uint32_t least, float scale);
