/* All that the subband engine keeps for one primary. */
#pragma once

#include "dsp/adapt/subband/band_kernels.h"
#include "dsp/adapt/subband/control.h"
#include "dsp/adapt/subband/geometry.h"
#include "dsp/base/arena.h"

/* The part of the engine that every primary shares. */
typedef struct {
    Geometry geometry;
    const BandKernels* band_kernels;
    const CycleKernels* cycle_kernels;
    ComplexLanes* input;   /* x, [groups][size] */
    float* envelope;       /* [size] */
    ComplexLanes* scratch; /* [size][SCRATCH_PER_TAP] */
} Common;

typedef struct {
    const Common* common;
    BandTap* taps;            /* [groups][size] */
    ComplexLanes* covariance; /* [groups][triangle] */
    ComplexLanes* result;     /* [groups][size]: band taps to or from the convolver's */
    BandState states[MAX_GROUPS];
    float* shapes;                                          /* [groups][size] */
    ComplexLanes primary[MAX_GROUPS], estimate[MAX_GROUPS]; /* this hop's samples */
    float distortion;                                       /* share of their |d|^2 that is noise */
    AdaptationControl control;
} Channel;

void channel_init(Channel* channel, Arena* arena, const GeometryBounds* most, const Common* common);

/* Begins a group afresh, from `result` if `known` taps of that are to be trusted. */
void channel_clear(Channel* channel, uint32_t group, uint32_t known);

/* `hops` have passed since the group last learned. */
void channel_learn(Channel* channel, uint32_t group, uint32_t hops);

/* Ends a cycle, and writes the group's part of `result`. */
void channel_conclude(Channel* channel, uint32_t group);
