/* Microphones that hear the same, such as a stereo pair or a safety copy. */
#pragma once

#include "dsp/offline/debleed/table.h"

/* The voices hold what their microphones heard. Marks the leaks between twins, and each
 * microphone as its own. */
void twins_find(const Table* table);
