/* A Regression summed over its lanes and over time. One band can tell an echo from a talker only
 * after seconds, and hundreds together within a syllable. */
#pragma once

#include "dsp/adapt/subband/bands.h"

#include <math.h>

/* Starts zeroed. */
typedef struct {
    double sum, scatter, power;
} PooledRegression;

/* Adds `news`, and keeps the share `keep` of what it had. */
static inline void pooled_add(PooledRegression* self, const Regression* news, double keep)
{
    self->sum = keep * self->sum + (double)lanes_sum(&news->sum);
    self->scatter = keep * keep * self->scatter + (double)lanes_sum(&news->scatter);
    self->power = keep * self->power + (double)lanes_sum(&news->power);
}

static inline double pooled_slope(const PooledRegression* self)
{
    return self->sum / (self->power + 1e-9);
}

/* How many standard deviations the slope lies from chance. */
static inline double pooled_deviations(const PooledRegression* self)
{
    return self->sum / sqrt(self->scatter + 1e-9);
}
