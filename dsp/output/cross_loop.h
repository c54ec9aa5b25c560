/* The loop in which each microphone loses the others' outputs, a frame at a time:
 *
 *   y[i] = x[i] - sum over j of g[i][j] (w[i][j] * y[j])
 *
 * It is the feedback network of Jutten and Herault, "Blind separation of sources" (1991), with a
 * filter in each branch. No filter has a tap at lag 0, so each frame follows from earlier ones.
 *
 * Every y passes the ceiling before it goes round again, so no filters can make the loop run away.
 * Should it begin to ring under that bound, the divergence guard opens it. */
#pragma once

#include "dsp/adapt/leaks/branches.h"
#include "dsp/base/ramp.h"
#include "dsp/output/ceiling.h"
#include "dsp/output/divergence_guard.h"

typedef struct {
    DivergenceGuard guard;
    Ramp withdrawn; /* 1 subtracts nothing */
    Ceiling ceiling;

    /* This tick so far. */
    float estimate[TICK]; /* the sum */
    float taken[TICK];    /* x - y */
} LoopNode;

/* Starts zeroed. */
typedef struct {
    LoopNode nodes[MAX_STAGE_CHANNELS];
} CrossLoop;

/* Runs the span's primaries, which are the x, through the branches. */
void cross_loop_process(CrossLoop* self, const Layout* layout, const Span* span,
                        Branches* branches);
