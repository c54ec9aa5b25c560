/* The last path that was seen to fit: what a session stores, and what says how far the bare loop is
 * from howling.
 *
 * A muted loudspeaker and a moved microphone look alike at first, so after either the learner
 * begins again. Meanwhile this path is still tried against what is left of the microphone. If it
 * comes back it is in use again within some hops, before a howl can build up. */
#pragma once

#include "dsp/adapt/loop/fader.h"
#include "dsp/base/history.h"
#include "dsp/fir/convolver.h"

typedef struct {
    float* taps;
    uint32_t length; /* 0 when there is none */
    uint32_t serial; /* changes with the taps */
    double peak;     /* its amplitude at its strongest frequency */
    double energy;   /* of its taps */

    uint32_t size; /* of the transform that measures it */
    Spectrum spectrum;
    Convolver* convolver;
    bool watching; /* the convolver holds the taps, and runs */
    History estimate;
    Fader fader; /* stays at 0, and only regresses */
} KeptPath;

KeptPath kept_path_make(Arena* arena, const Layout* layout, uint32_t capacity, const Stft* stft,
                        Isa isa);

/* Keeps `gain` times these taps, which may be its own. */
void kept_path_store(KeptPath* self, const float* taps, uint32_t length, double gain);

/* Publishes `gain` times the taps to another convolver. */
void kept_path_publish(const KeptPath* self, Convolver* to, double gain);

/* After each tick in which no other path fits. */
void kept_path_run(KeptPath* self, const Span* tick);

/* Once a hop of those. Returns the gain at which `error` holds this path's echo, or 0 if it does
 * not. */
double kept_path_seek(KeptPath* self, const Stft* stft, StftFrame* error);
