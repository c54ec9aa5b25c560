/* The sums that say how well a multiple of a signal u explains an error e. */
#pragma once

#include <math.h>
#include <stdbool.h>

#define TINY_POWER 1e-20 /* far below any signal */

typedef struct {
    double cross;  /* e u */
    double square; /* u u */
    double error;  /* e e */
} Evidence;

static inline void evidence_note(Evidence* evidence, double weight, double error, double signal)
{
    evidence->cross += weight * error * signal;
    evidence->square += weight * signal * signal;
    evidence->error += weight * error * error;
}

static inline Evidence evidence_blend(double a, Evidence first, double b, Evidence second)
{
    return (Evidence){a * first.cross + b * second.cross, a * first.square + b * second.square,
                      a * first.error + b * second.error};
}

/* Whether the best multiple of u is above `gain` in size, and explains more than `fit` of e. */
static inline bool evidence_explains(Evidence evidence, double gain, double fit)
{
    return fabs(evidence.cross) > gain * evidence.square &&
           evidence.cross * evidence.cross > fit * evidence.square * evidence.error;
}
