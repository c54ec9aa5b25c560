/* Moves weights between a filter's layout and the path that the convolver holds. */
#pragma once

#include "dsp/convolver.h"
#include "dsp/filters/filter.h"

typedef struct {
    double gain, share;
} Move;

/* Sets the filter's weights to the held path. */
void held_path_read(const Convolver* convolver, Filter* filter);

/* weights += sign (held path). Taps past the order are left out. */
void held_path_add(const Convolver* convolver, const Filter* filter, double sign,
                   double* const weights[]);

/* Publishes gain (held path) + share (change) for each primary. Returns false, and publishes
 * nothing, if that is not a finite path. */
bool held_path_move(Convolver* convolver, const Filter* filter, double* const change[],
                    const Move moves[]);
