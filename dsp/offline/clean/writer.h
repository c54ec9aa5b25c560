/* Subtracts the chunks' echoes from the primary, and hands the result on in order. */
#pragma once

#include "dsp/offline/clean/chunk.h"

typedef struct {
    Workshop* shop;
    Destination destination;
    double depth;          /* the suppressor's least gain; 1 if it is off */
    float *kept, *removed; /* interleaved */
    float* channel;        /* what is removed from one */
    float* fading;         /* the same as the last chunks had it, after their end */
    double before, after;  /* energies of the frames from which something was removed */
} Writer;

Writer writer_make(Arena* arena, Workshop* shop, Destination destination, double suppress_db);

/* Writes the frames that follow the last, from a chunk for each channel, or untouched if NULL. */
void writer_write(Writer* self, const Chunk* chunks, Range frames);
