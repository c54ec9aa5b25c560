/* Saves a fit the frames that would tell it next to nothing. At a table those are most: the input's
 * talker is silent, or the target's own is not. */
#pragma once

#include "dsp/offline/hindsight/problem.h"

/* The frames of one group that are still to come. */
typedef struct {
    Range rest;
    const bool* telling; /* of each slice of them; NULL if all are taken */
} Thrift;

/* For a fit of `lags`, with the weights as they are. It takes all if the problem has no thrift. */
Thrift thrift_make(Arena* arena, const Problem* problem, uint32_t group, Range frames, Range lags);

/* The next frames that count, at most BLOCK_FRAMES; none at the end. */
Range thrift_next(Thrift* self);
