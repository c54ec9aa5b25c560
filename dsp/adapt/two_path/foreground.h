/* Moves weights between a filter's layout and the path that the convolver holds. */
#pragma once

#include "dsp/adapt/textbook/filter.h"
#include "dsp/fir/convolver.h"

typedef struct {
    double gain, share;
} Move;

/* Sets the filter's weights to the foreground filter. */
void foreground_read(const Convolver* convolver, Filter* filter);

/* weights += sign (foreground filter). Taps past the order are left out. */
void foreground_add(const Convolver* convolver, const Filter* filter, double sign,
                    double* const weights[]);

/* Publishes gain (foreground filter) + share (change) for each primary. Returns false, and
 * publishes nothing, if that is not a finite path. */
bool foreground_move(Convolver* convolver, const Filter* filter, double* const change[],
                     const Move moves[]);
