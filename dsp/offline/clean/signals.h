/* Between a chunk's problem and the recordings. */
#pragma once

#include "dsp/offline/clean/chunk.h"

/* The primary's frames in which the piece's reference sounds at the player, as far as it can be
 * heard between the edges. */
Range signals_played(const ChunkTools* shop, const Piece* piece);

/* Fills the problem's target, and sets its gains to one. */
void signals_read_primary(const Chunk* chunk);

/* Fills the problem's input by the pieces' timings, and marks the frames between their edges. */
void signals_read_reference(const Chunk* chunk);

/* Turns the problem's estimate into the chunk's echo. */
void signals_render(Chunk* chunk);

/* The echo during some frames of the primary. It is exactly zero where no piece is heard. */
void signals_echo(const Chunk* chunk, Range frames, float* samples);
