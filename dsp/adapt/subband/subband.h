/* The default learner: a small weighted RLS filter in every band of a filter bank. It works beside
 * the signal path, and publishes what it learns to the convolver. */
#pragma once

#include "dsp/base/settings.h"
#include "dsp/fir/convolver.h"

typedef struct Subband Subband;

Subband* subband_new(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver);

/* Begins afresh from the convolver's taps, at a tick's start. They are trusted, unless they are
 * its `own` and it knows them to be young. */
void subband_start(Subband* subband, const Settings* settings, bool own);

/* Carries on with all that it knows after a pause, or on a reference whose history is replaced. */
void subband_resume(Subband* subband);

/* Does one tick's share of the work, on the signals up to the end of `tick`. */
void subband_learn(Subband* subband, const Span* tick, const Settings* settings);

/* The forgetting time in force, in seconds. */
double subband_memory(const Settings* settings);
