/* The order in which a chunk's unknowns are found. */
#pragma once

#include "dsp/offline/clean/chunk.h"

/* Leaves the chunk with the pieces in which the reference is heard, and with their echo. The
 * work's progress goes on to `done`. */
void learn_chunk(Chunk* chunk, double done);
