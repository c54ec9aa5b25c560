/* Normalised LMS. Cost 2 N per frame.
 *
 *   e = d - w'x        w += mu e x / (delta + x'x) */
#include "dsp/adapt/textbook/gradient.h"

static bool step(Filter* filter, Frame* frame)
{
    gradient_descend(filter, frame, filter->step / (filter_floor(filter) + frame->energy));
    return true;
}

const FilterType nlms_filter = {.cap = {MAX_CAP, MAX_CAP * 3 / 4},
                                .state_bytes = sizeof(Gradient),
                                .start = gradient_start,
                                .step = step,
                                .complete = gradient_complete};
