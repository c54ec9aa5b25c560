/* The sizes of the subband engine, which follow from the rate and the order. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/lanes.h"

#include <stddef.h>

enum {
    MIN_HOP = TICK,
    MAX_HOP_48K = 2048, /* and longer in proportion, for the longest paths at higher rates */
    EARLY_TAPS = 2,     /* band taps before the path's first: the primary is that many hops late */
    MAX_BAND_TAPS = 67, /* per reference */
    MAX_GROUPS = GROUPS_OF(2 * MAX_HOP_48K),
};

/* Most rooms have died away by then. */
static const double ROOM_S = 0.35;

typedef struct {
    uint32_t order;    /* taps of the path */
    uint32_t hop;      /* R, frames; there are R + 1 bands */
    uint32_t groups;   /* of LANES bands; all there are, but for the longest paths at high rates */
    uint32_t learners; /* groups that learn in a hop, as a rule */
    uint32_t fast_learners; /* and while the path is new */
    uint32_t taps;          /* L, per band and reference */
    uint32_t size;          /* M = L references: tap l of reference r is l refs + r */
    uint32_t cycle;         /* hops from one decision of the adaptation control to the next */
    double hop_s;
} Geometry;

Geometry geometry_for(const Layout* layout, uint32_t order);

/* Writes how a room's energy is expected to lie along the taps: `size` shares, of sum 1. */
void geometry_envelope(const Geometry* geometry, float* envelope);

/* Elements in one triangle of a square matrix, with its diagonal. */
static inline uint32_t triangle(uint32_t size)
{
    return size * (size + 1) / 2;
}

/* The most that any order up to some limit takes. */
typedef struct {
    uint32_t hop;
    uint32_t size;
    uint32_t lines;       /* groups times size */
    uint32_t weights;     /* the taps of all groups, after their taper */
    uint32_t covariances; /* the elements of all their P */
} GeometryBounds;

GeometryBounds geometry_bounds(const Layout* layout, uint32_t max_order);
