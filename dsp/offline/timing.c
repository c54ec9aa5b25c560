#include "dsp/offline/timing.h"

#include "dsp/base/numbers.h"

static double knot_at(const Timing* timing, double knot)
{
    const double inner = clamp(knot, 0, timing->count - 2);
    const double* pair = timing->offsets + (uint32_t)inner;
    return pair[0] + (knot - inner) * (pair[1] - pair[0]);
}

/* Lagrange's cubic through the four nearest knots. */
double timing_offset(const Timing* timing, double frame)
{
    const double place = (frame - timing->origin) / timing->spacing;
    const double knot = floor(place);
    const double u = place - knot;
    const double base = knot_at(timing, knot);
    const double before = knot_at(timing, knot - 1) - base;
    const double next = knot_at(timing, knot + 1) - base;
    const double last = knot_at(timing, knot + 2) - base;
    return base +
           u * ((u - 1) * ((u + 1) * last - (u - 2) * before) / 6 - (u + 1) * (u - 2) * next / 2);
}

double timing_slope(const Timing* timing, double from, double to)
{
    const double end = fmax(to, from + 1);
    return (timing_offset(timing, end) - timing_offset(timing, from)) / (end - from);
}
