/* The default learner: a small weighted RLS filter in every band of a filter bank. It works beside
 * the signal path, and publishes what it learns to the convolver. */
#pragma once

#include "dsp/adapt/subband/bands.h"
#include "dsp/base/settings.h"
#include "dsp/fir/convolver.h"

typedef struct Subband Subband;

Subband* subband_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver);

/* Memory that another learner may use until the next subband_start(). */
Loan subband_loan(const Subband* subband);

/* Takes on an order at a tick's start, and cuts the convolver's path to it. subband_direct() must
 * then start every primary's bands. References that are `twins` are learned as one. */
void subband_start(Subband* subband, uint32_t order, bool twins);

/* Sets a primary's rules, and has its bands begin again if `start` says so. */
void subband_direct(Subband* subband, uint32_t primary, const BandRules* rules, BandStart start);

/* Multiplies a primary's band taps. */
void subband_scale(Subband* subband, uint32_t primary, float scale);

/* The frames of a primary and its estimate that the bands have yet to learn from. */
uint32_t subband_backlog(const Subband* subband);
uint32_t subband_longest_backlog(const Subband* subband); /* at any order */

/* Carries on with all that it knows after a pause. */
void subband_resume(Subband* subband);

/* Does one tick's share of the work, on the signals up to the end of `tick`. Returns the length of
 * the cycle in seconds if it has ended one, and otherwise 0. */
double subband_learn(Subband* subband, const Span* tick, const Settings* settings);

/* What a primary's bands have shown since this was last called. */
BandEvidence subband_take_evidence(Subband* subband, uint32_t primary);

/* The forgetting time in force, in seconds. */
double subband_memory(const Settings* settings);
