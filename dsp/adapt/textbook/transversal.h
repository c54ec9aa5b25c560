/* What FTF and the fast array share: their stabilisation, and their rescue.
 *
 * Both have the backward prediction error twice: from the backward predictor, and from the last
 * entry of the gain. The two differ only by rounding, and that difference is called the drift. */
#pragma once

#include "dsp/adapt/textbook/filter.h"

enum {
    TRANSVERSAL_SIZE = 4096, /* the largest N */
    COLUMN_LEAD = 8,         /* keeps the entries aligned */
    COLUMN_LENGTH = TRANSVERSAL_SIZE + COLUMN_LEAD,
};

/* A column whose shift reads the zero before it. */
typedef struct {
    _Alignas(64) double before[COLUMN_LEAD];
    double values[COLUMN_LENGTH];
} Shifting;

/* Clears the N + 1 entries of a column, but for one. */
void column_start(const Filter* filter, double* column, uint32_t place, double value);
void shifting_start(const Filter* filter, Shifting* column);

/* The backward error that each update is to use. */
typedef struct {
    double for_predictor, for_energy;
} Feedback;

/* Slock and Kailath's error feedback. Using more than all of the drift makes it die out, where it
 * would otherwise grow as lambda^-n. The excess is scaled by the conversion factor: at a start or
 * an onset, where that is small, it would overshoot. */
static inline Feedback feedback(double filtered, double from_gain, double conversion)
{
    const double excess = conversion * (filtered - from_gain);
    return (Feedback){filtered + 0.5 * excess, filtered + 1.5 * excess};
}

/* What a recursion gives for a frame: w += scale (d - w'x) vector. */
typedef struct {
    const double* vector;
    double scale;          /* at most 1, unless the recursion is broken */
    double drift;          /* its square, over the backward energy */
    double forward_energy; /* F */
} Gain;

/* A recursion for the gain. It depends on the references alone, so one may take over from another.
 */
typedef struct {
    void (*start)(const Filter* filter, void* state, const double* x);
    Gain (*advance)(const Filter* filter, void* state, const Frame* frame);
} Recursion;

/* The start of the filter's state. */
typedef struct {
    const Recursion* recursion;
    void* lead;
    void* standby;
    double standby_prior; /* the weight left to the standby's start; 0 while it does not run */
} Relay;

void relay_start(Filter* filter, const Recursion* recursion, void* lead, void* standby,
                 const double* x);
bool relay_step(Filter* filter, Frame* frame);
