/* Least mean squares. Cost 2 N per frame.
 *
 *   e = d - w'x        w += mu e x
 *
 * It diverges when mu x'x passes 2. So under protection mu is relative to the recent peak of x'x.
 */
#include "dsp/adapt/textbook/gradient.h"

static bool step(Filter* filter, Frame* frame)
{
    const double peak = filter->delta + fmax(filter->loudness, frame->energy);
    gradient_descend(filter, frame, filter->protect ? filter->step / peak : filter->step);
    return true;
}

const FilterType lms_filter = {.cap = {MAX_CAP, MAX_CAP * 3 / 4},
                               .state_bytes = sizeof(Gradient),
                               .start = gradient_start,
                               .step = step,
                               .complete = gradient_complete};
