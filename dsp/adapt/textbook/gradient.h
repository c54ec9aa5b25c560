/* What LMS and NLMS have in common: w += gain (d - w'x) x.
 *
 * Each update waits for the next frame, and shares one pass over the weights with its estimate. */
#pragma once

#include "dsp/adapt/textbook/filter.h"

typedef struct {
    double pending[MAX_CHANNELS]; /* the multiple of the last x that w still lacks */
} Gradient;

void gradient_start(Filter* filter, const double* x);
void gradient_descend(Filter* filter, Frame* frame, double gain);
void gradient_complete(const Filter* filter, const double* x, double* const copy[]);
