/* Follows a match through the primary in both directions, for as long as it explains the primary
 * better than whatever was found there before. */
#pragma once

#include "dsp/base/simd/signal_kernels.h"
#include "dsp/offline/sync/probe.h"

enum {
    STEP = 1024, /* samples of the wave, about 0.1 s: short enough for wow */
    SIGNATURE_LENGTH = 512,
};

/* What is known of the primary around sample STEP times the step's index. */
typedef struct {
    double offset;  /* samples */
    float slope;    /* the speed less one */
    float score;    /* of the measurement; 0 if the offset is only predicted */
    float evidence; /* for the reference being heard here at this offset, or against */
    bool claimed;
} Step;

/* The early part of the room's response, as the correlations show it. It is a sharper mark than
 * any one peak, and keeps passages that share a room on the same arrival. */
typedef struct {
    float taps[SIGNATURE_LENGTH]; /* a weighted sum of correlations */
    float weight;                 /* the sum of their weights */
    float noise;                  /* the variance that chance gives a tap */
} Signature;

typedef struct {
    Probe* probe;
    const SignalKernels* kernels;
    Step* steps;
    Step* trial; /* of the match that is being followed */
    uint32_t count;
    Signature last; /* of the latest match that was kept */
} Follower;

Follower follower_make(Arena* arena, Probe* probe, Isa isa);

/* As probe_near(), but for the latest signature, which shows where no single arrival does. */
Match follower_probe(const Follower* follower, Line line, double reach);

/* The match's place is that of a step. Returns whether it has claimed any steps. */
bool follower_try(Follower* follower, Match match);

static inline Line step_line(const Step* steps, int64_t index)
{
    return (Line){index * STEP, steps[index].offset, (double)steps[index].slope};
}
