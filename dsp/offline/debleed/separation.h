/* Finds the voices and their leaks together. */
#pragma once

#include "dsp/offline/debleed/census.h"

/* Leaves each microphone of a table that is laid with its bleed. The work's progress goes on to
 * `done`. */
void separate(Table* table, Census* census, double done);
