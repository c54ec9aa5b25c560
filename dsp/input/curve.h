/* The curve of a distorting loudspeaker: straight lines between fixed knots,
 *
 *   f(x) = x + sum over k of c[k] ramp(k, x)
 *
 * where ramp 2j is what x exceeds knot j by, and ramp 2j + 1 is what it falls below minus that
 * knot by. So c is the change of slope at each knot, and all zero is a linear loudspeaker. Stored
 * paths hold c, which fixes the knots for good. */
#pragma once

#include "dsp/fir/path.h"

/* out[n] = ramp(term, x[n]) */
void curve_ramp(uint32_t term, const float* x, uint32_t frames, float* out);

/* Replaces up to TICK frames of x by f(x). */
void curve_apply(const float c[CURVE_TERMS], float* x, uint32_t frames);
