/* All that the subband learner keeps for one primary. */
#pragma once

#include "dsp/adapt/subband/band_kernels.h"
#include "dsp/adapt/subband/clipping.h"
#include "dsp/adapt/subband/taper.h"
#include "dsp/base/arena.h"

/* The part of the learner that every primary shares. */
typedef struct {
    Geometry geometry;
    Taper taper;
    const BandKernels* band_kernels;
    const CycleKernels* cycle_kernels;
    ComplexLanes* input;   /* x, [groups][size] */
    float* envelope;       /* [size] */
    ComplexLanes* scratch; /* [size][SCRATCH_PER_TAP] */
    float forgetting;      /* per second */
} Common;

/* What a channel does in a hop. */
typedef enum {
    TASK_SPLIT, /* takes the convolver's taps into `result` */
    TASK_CLEAR,
    TASK_LEARN,
} ChannelTask;

typedef struct {
    const Common* common;
    BandTap* taps;            /* of each group in turn, as tapered */
    ComplexLanes* covariance; /* likewise */
    ComplexLanes* result;     /* [groups][size]: band taps to or from the convolver's */
    float* shapes;            /* as the taps */
    BandState states[MAX_GROUPS];
    ComplexLanes primary[MAX_GROUPS], estimate[MAX_GROUPS]; /* this hop's samples */
    float distortion;                                       /* share of their |d|^2 that is noise */
    float peak; /* of the mean |d|^2 of all bands, falling slowly */
    Clipping clipping;
    BandRules rules;
    BandEvidence evidence; /* of the current cycle */
    BandStart start;       /* due at the next hop */
    ChannelTask task;
    uint32_t waiting; /* hops until it learns */
    uint32_t known;   /* taps of `result` that the bands are to begin from */
} Channel;

void channel_init(Channel* channel, Arena* arena, const GeometryBounds* most, const Common* common);

/* Once a hop, after its samples are in. `primary` points past the newest frame. */
void channel_listen(Channel* channel, const float* primary);

/* Begins a group afresh. */
void channel_clear(Channel* channel, uint32_t group);

/* `hops` have passed since the group last learned. */
void channel_learn(Channel* channel, uint32_t group, uint32_t hops);

/* Ends a cycle, and writes the group's part of `result`. */
void channel_conclude(Channel* channel, uint32_t group);

/* Multiplies the path, and this hop's samples of its echo. */
void channel_scale(Channel* channel, float scale);
