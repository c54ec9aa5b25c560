/* A smooth curve through noisy evidence, whose stiffness the evidence itself decides. It minimises
 *
 *   c'Hc - 2 b'c + stiffness |differences of c|^2 + tension |first differences of c|^2
 *
 * where H is banded and in units of inverse variance. This is Whittaker's graduation ("On a new
 * method of graduation", 1923), with the stiffness of the highest marginal likelihood. */
#pragma once

#include "dsp/base/arena.h"

#include <stdint.h>

enum {
    SMOOTHER_WIDTH = 5, /* of H's band, with the diagonal */
};

typedef double SmootherRow[SMOOTHER_WIDTH];

typedef struct {
    uint32_t count;
    SmootherRow* normal; /* H(i, i - k) is normal[i][k] */
    double* right;       /* b */
    double* curve;       /* c */
    SmootherRow* factor;
} Smoother;

/* With no evidence yet. */
Smoother smoother_make(Arena* arena, uint32_t count);

/* Adds a measurement of one point. */
static inline void smoother_observe(Smoother* self, uint32_t point, double value, double precision)
{
    self->normal[point][0] += precision;
    self->right[point] += precision * value;
}

/* With differences of `order` 1 the stiffest curve is level, and with 2 it is a straight line. */
void smoother_solve(Smoother* self, uint32_t order, double tension);
