/* Decides by how much the output is turned down, so that the loop stays stable.
 *
 * It steps down when the loop is known to be bare, or is heard to howl. It comes back at so many
 * decibels a second, because that is how least squares learns inside a loop: the error that it
 * leaves, times the gain at which it listened, depends only on how long it listened. */
#pragma once

#include "dsp/base/loop.h"

/* Starts zeroed. */
typedef struct {
    double depth_db; /* from 0 */
    double feared;   /* while it is down: the peak that the path had, or that a howl has shown */
    double wait_s;   /* until it may come back */
    bool stuck;      /* it has stopped a howl, and learns nothing that would prevent the next */
    bool disproved;  /* it is down for a howl, which the kept path did not prevent */
    bool howled;     /* in this tick, it has stepped down to stop a howl */
} Ducker;

/* What the ducker is told after a tick. */
typedef struct {
    const LoopFindings* findings;
    double gain_db;    /* that the user asks for */
    double limited_db; /* by which the howl limiter turns down */
    bool followed;     /* the howl limiter has seen a howl */
    bool heard;        /* there is some signal to learn from */
    bool learning, bypassed;
    double seconds;
} DuckerInput;

/* Turns down until a path with this peak is stable without cancelling. */
void ducker_bare(Ducker* self, double peak, double gain_db);

void ducker_update(Ducker* self, const DuckerInput* input);

/* Whether the loop is in such a state that a loud sound is more likely a howl than not. */
bool ducker_is_wary(const Ducker* self, const LoopFindings* findings);

/* By which a bypassed output must be turned down, in decibels. */
double ducker_guard_db(const Ducker* self, const LoopFindings* findings);

/* An estimate of the gain that could be added at once, before the ducker would step in. */
double ducker_margin_db(const Ducker* self, const LoopFindings* findings, double gain_db);
