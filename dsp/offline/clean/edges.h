/* Finds, to the sample, where each piece's echo begins and ends, and how it is cut there. */
#pragma once

#include "dsp/offline/clean/chunk.h"

/* The responses are fitted, and the weights theirs. The reference is then to be read again. */
void edges_find(Chunk* chunk);
