#include "host-test/cli/decode/timeline.h"

#include <math.h>

/* Well under a frame of video, and well over the rounding of Matroska's time stamps. */
static const double TOLERANCE_S = 0.005;

void timeline_note(Timeline* timeline, double position_s, double time_s)
{
    const double slip_s = time_s - timeline_time(timeline, position_s);
    if (timeline->count > 0 && fabs(slip_s) < ldexp(TOLERANCE_S, timeline->halvings)) {
        return;
    }
    if (timeline->count == MAX_KNOTS) {
        timeline->count /= 2;
        ++timeline->halvings;
        for (uint32_t i = 0; i < timeline->count; ++i) {
            timeline->knots[i] = timeline->knots[2 * i];
        }
    }
    timeline->knots[timeline->count++] = (Knot){position_s, time_s};
}

double timeline_time(const Timeline* timeline, double position_s)
{
    uint32_t last = 0; /* of the knots that are not after the position */
    for (uint32_t step = MAX_KNOTS / 2; step > 0; step /= 2) {
        const uint32_t next = last + step;
        last =
            next < timeline->count && timeline->knots[next].position_s <= position_s ? next : last;
    }
    const Knot* knot = &timeline->knots[last];
    return knot->time_s + position_s - knot->position_s;
}
