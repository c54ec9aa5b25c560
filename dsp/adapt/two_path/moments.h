/* The sums that say how well a multiple of a signal u explains an error e. */
#pragma once

#include <math.h>
#include <stdbool.h>

#define TINY_POWER 1e-20 /* far below any signal */

typedef struct {
    double cross;  /* e u */
    double square; /* u u */
    double error;  /* e e */
} Moments;

static inline void moments_note(Moments* moments, double weight, double error, double signal)
{
    moments->cross += weight * error * signal;
    moments->square += weight * signal * signal;
    moments->error += weight * error * error;
}

static inline Moments moments_blend(double a, Moments first, double b, Moments second)
{
    return (Moments){a * first.cross + b * second.cross, a * first.square + b * second.square,
                     a * first.error + b * second.error};
}

/* Whether the best multiple of u is above `gain` in size, and explains more than `fit` of e. */
static inline bool moments_explains(Moments moments, double gain, double fit)
{
    return fabs(moments.cross) > gain * moments.square &&
           moments.cross * moments.cross > fit * moments.square * moments.error;
}
