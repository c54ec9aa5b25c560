/* What changes from moment to moment in all bands alike: the timing, and the level. */
#pragma once

#include "dsp/offline/hindsight/response.h"
#include "dsp/offline/timing.h"

enum {
    KNOT_FRAMES = 4, /* band frames to a knot of a timing, which lies in their middle */
};

/* One Gauss-Newton step on the timing that the input was read with, whose first knot belongs to
 * the first of `frames`. The input is then to be read again. Returns the share by which that is
 * expected to lower the weighted error. */
double curves_retime(const Problem* problem, const Response* response, Range frames,
                     Timing* timing);

/* The same on the natural logarithm of the gain that the input was read with, on the same knots:
 * a fader or a ducker at the player. */
double curves_relevel(const Problem* problem, const Response* response, Range frames,
                      Timing* level);
