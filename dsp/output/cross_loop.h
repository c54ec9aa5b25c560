/* The loop in which each microphone loses the others' outputs, a frame at a time:
 *
 *   y[i] = x[i] - sum over j of g[i][j] (w[i][j] * y[j])
 *
 * It is the feedback network of Jutten and Herault, "Blind separation of sources" (1991), with a
 * filter in each branch. No filter has a tap at lag 0, so each frame follows from earlier ones.
 * Every y passes the ceiling before it goes round again, so no filter can make the loop run away.
 */
#pragma once

#include "dsp/adapt/leaks/branches.h"
#include "dsp/output/ceiling.h"

/* Starts zeroed. */
typedef struct {
    Ceiling ceilings[MAX_STAGE_CHANNELS];
    float taken[MAX_STAGE_CHANNELS][TICK]; /* x - y, in this tick so far */
} CrossLoop;

/* Runs the span's primaries through the branches. */
void cross_loop_process(CrossLoop* self, const Layout* layout, const Span* span,
                        Branches* branches);
