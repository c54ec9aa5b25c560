/* Finds the echo that subtraction has left, with the future in view. */
#pragma once

#include "dsp/offline/hindsight/subbands.h"

/* Frames that it needs to each side of those that it works on. */
uint32_t suppression_margin(const Transforms* transforms);

/* `error` and `echo`, the estimate, have `length` frames with both margins. Adds what is to go as
 * well to `removed`, which has no margins. That is exactly zero where the estimate has been for
 * some tenths of a second. `depth` is the least gain, 0..1. */
void suppression_add(Work* work, const Transforms* transforms, const float* error,
                     const float* echo, uint32_t length, double depth, float* removed);
