/* From the primary and the estimate to the output: subtract, suppress, limit, monitor and bypass.
 */
#pragma once

#include "dsp/base/findings.h"
#include "dsp/base/history.h"
#include "dsp/base/ramp.h"
#include "dsp/base/span.h"
#include "dsp/output/ceiling.h"
#include "dsp/output/divergence_guard.h"
#include "dsp/output/meter.h"
#include "dsp/output/suppress/suppressor.h"

typedef struct {
    History dry; /* the primary as it came */
    DivergenceGuard guard;
    Ceiling ceiling;
    Ramp withdrawn; /* 1 subtracts nothing */
    Suppressor suppressor;
    History subtracted; /* waits for the suppressor */

    /* This tick so far. */
    float estimate[TICK];
    float removed[TICK]; /* the estimate, as far as it is subtracted */
    float taken[TICK];   /* that, and what is suppressed */
    float out[TICK];
} OutletChannel;

typedef struct {
    Layout layout;
    OutletChannel* channels; /* [primaries] */
    uint32_t lookahead;      /* frames */
    uint32_t wait;           /* frames that the suppressor takes; 0 when it is off */
    uint32_t filling;        /* frames until the output is whole again */
    float depth;             /* its least gain */
    double depth_db;         /* the same, as it was set */
    bool limiting;           /* the guard and the ceiling hold */
    Ramp monitor, bypass, hush;
} Outlet;

/* A change that would click waits until the outlet has faded out what it affects. */
typedef struct {
    bool estimate, output;
} Fades;

Outlet outlet_make(Arena* arena, const Layout* layout);

/* Clears the history, and puts every fade at its end. */
void outlet_restart(Outlet* outlet, const Settings* settings);

uint32_t outlet_lookahead(const Layout* layout, const Settings* settings); /* frames */
uint32_t outlet_latency(const Layout* layout, const Settings* settings);   /* frames */

bool outlet_has_faded(const Outlet* outlet, Fades fades);

void outlet_begin_tick(Outlet* outlet, const Settings* settings, Fades fades);

/* Takes frames of a primary, and returns them as the lookahead delays them. */
const float* outlet_admit(Outlet* outlet, uint32_t channel, const float* samples, uint32_t frames);

/* Returns the output, which is valid until the next tick. */
const float* outlet_process(Outlet* outlet, const Span* span, uint32_t channel,
                            const float* estimate, const Findings* findings);

/* Adds what became of the whole tick to `levels`. */
void outlet_end_tick(Outlet* outlet, const Span* tick, Levels* levels);
