/* Gathers what the chunks have learned into what the user is told. */
#pragma once

#include "dsp/offline/clean.h"
#include "dsp/offline/clean/chunk.h"

typedef struct {
    const ChunkTools* shop;
    CleanFindings* findings;
    size_t room; /* for passages */
    double wow,
        wow_s; /* the sum of the squared deviations of speed times their lengths, and those */
    double ring_weight;
} FindingsDraft;

FindingsDraft tally_begin(const ChunkTools* shop, CleanFindings* findings);

/* Takes the part of a chunk that was written. Chunks come in order. */
void tally_add(FindingsDraft* self, const Chunk* chunk, Range written);

void tally_end(FindingsDraft* self);
