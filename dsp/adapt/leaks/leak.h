/* The path from one microphone's own sound into another microphone, and all that learns it. */
#pragma once

#include "dsp/adapt/leaks/leak_bands.h"
#include "dsp/adapt/leaks/leak_control.h"
#include "dsp/adapt/leaks/leak_filter.h"

typedef struct {
    const Microphone *source, *target;
    LeakFilter filter;
    LeakBands bands;
    LeakControl control;
    Balance balance;
    float sent, received; /* mean powers of the source's own sound, and of this leak of it */

    bool started;          /* the bands are set up for the order in force */
    BandEvidence evidence; /* of this cycle */
    uint32_t hops;         /* likewise */
    uint32_t news;         /* groups that have learned in it */
} Leak;

void leak_init(Leak* self, Arena* arena, const Microphone* source, const Microphone* target,
               const LeakFilter* filter);

/* Clears all history. The first `length` of `taps` are in use at once, if they are a path. */
void leak_restart(Leak* self, const float* taps, uint32_t length);

void leak_forget(Leak* self);

/* Once a hop. `error` is E, the target less all its leaks at their present gains. */
void leak_hop(Leak* self, const Spectra* error, bool learning);

/* g, or 0 while the two microphones carry one signal. */
float leak_gain(const Leak* self);

/* How much it needs leak_tend(): 0 if not at all. */
uint32_t leak_urgency(const Leak* self);

/* The heavy work: sets up the bands, or ends their cycle and publishes their path. */
void leak_tend(Leak* self);

/* Its power gain, over the spectrum of the source; 0 unless it is proven. */
double leak_level(const Leak* self);
