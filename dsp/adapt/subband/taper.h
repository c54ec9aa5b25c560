/* A room rings for less time in the treble, so the high bands of a long filter have fewer taps,
 * down to a quarter. That holds the memory for a hall to about that for a room. */
#pragma once

#include "dsp/adapt/subband/geometry.h"

/* Where each group's taps and covariance begin. The entries after the last group's are the totals.
 */
typedef struct {
    uint32_t taps[MAX_GROUPS + 1];
    uint32_t covariance[MAX_GROUPS + 1];
} Taper;

Taper taper_for(const Geometry* geometry);

/* M, for this group. */
static inline uint32_t taper_size(const Taper* taper, uint32_t group)
{
    return taper->taps[group + 1] - taper->taps[group];
}
