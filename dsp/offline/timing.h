/* How two recordings lie against each other: a smooth curve through evenly spaced knots. */
#pragma once

#include <stdint.h>

/* The offset is the reference's frame less the primary's frame at which it is heard. */
typedef struct {
    double origin;   /* the primary's frame at the first knot */
    double spacing;  /* frames */
    uint32_t count;  /* at least 2 */
    double* offsets; /* [count] */
} Timing;

/* Cubic between the knots, and straight beyond them. */
double timing_offset(const Timing* timing, double frame);

/* The mean growth of the offset per frame between two frames: the speed less one. */
double timing_slope(const Timing* timing, double from, double to);

static inline double timing_knot(const Timing* timing, uint32_t knot)
{
    return timing->origin + knot * timing->spacing;
}
