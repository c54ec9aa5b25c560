/* The sizes of the subband engine, which follow from the rate and the order. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/lanes.h"

#include <stddef.h>

enum {
    MIN_HOP = TICK,
    MAX_HOP = 2048,
    EARLY_TAPS = 2,     /* band taps before the path's first: the primary is that many hops late */
    MAX_BAND_TAPS = 67, /* per reference */
    MAX_BAND_SIZE = MAX_BAND_TAPS * MAX_CHANNELS,
    MAX_GROUPS = GROUPS_OF(2 * MAX_HOP),
};

typedef struct {
    uint32_t order;         /* taps of the path */
    uint32_t hop;           /* R, frames; there are R + 1 bands */
    uint32_t groups;        /* of LANES bands */
    uint32_t learners;      /* groups that learn in a hop, as a rule */
    uint32_t fast_learners; /* and while the path is new */
    uint32_t taps;          /* L, per band and reference */
    uint32_t size;          /* M = L references: tap l of reference r is l refs + r */
    uint32_t cycle;         /* hops from one judgement of the bands to the next */
    double hop_s;
} Geometry;

Geometry geometry_for(const Layout* layout, uint32_t order);

/* Elements in one triangle of a square matrix, with its diagonal. */
static inline uint32_t triangle(uint32_t size)
{
    return size * (size + 1) / 2;
}

/* Bounds, over all orders, on groups times size, and on groups times triangle. */
size_t geometry_most_weights(const Layout* layout);
size_t geometry_most_covariances(const Layout* layout);
