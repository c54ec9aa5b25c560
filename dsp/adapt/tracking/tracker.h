/* The fast stage on top of the deep filter. It follows from tick to tick what has become of the
 * path's estimate y in the primary, by running rival models and weighing them by what each leaves:
 *
 *   fixed    y as it is. In a still room this wins outright, and the estimate keeps its bits
 *   absent   nothing: a muted loudspeaker or microphone, or a path that is wrong
 *   scaled   y at another gain, which may depend on the reference's level: a volume knob, a
 * compressor
 *
 * Against their mixture it weighs a fourth, which changes gain and colour within milliseconds. That
 * one would take in some of a talker, so it runs only on a restless path, or just after a change.
 */
#pragma once

#include "dsp/adapt/tracking/model_weights.h"
#include "dsp/adapt/tracking/terms.h"

typedef enum {
    MODEL_FIXED,
    MODEL_ABSENT,
    MODEL_SCALED,
    STEADY_MODELS
} SteadyModel;

typedef struct {
    Layout layout;
    ErrorWhitener whitener;
    TickSignal error; /* d - y */
    DynamicTerms dynamics;
    SpectralTerms spectrum;
    Correction scaled, quick;
    ModelWeights steady;      /* of the SteadyModels */
    ModelWeights pace;        /* of their mixture, and of the quick model */
    Ramp present;             /* 1, less the absent model's share */
    double doubt;             /* 0..1: how far the quick model may compete; at 0 it does not run */
    double fixed_lately;      /* the fixed model's weight, over the last moments */
    double peak;              /* of a tick's echo, falling slowly */
    double mean_terms[TERMS]; /* sums of y times each of the scaled model's terms, over seconds */
} EchoTracker;

/* What the tracker is told of the path. */
typedef struct {
    bool gain;         /* it may be scaled; if not, only the fixed and the absent model compete */
    bool gain_changed; /* lately, across the spectrum: only then may a gain displace the fixed model
                        */
    double unrest;     /* from 0 if it is still, to 1 or more if it keeps changing */
} Tracking;

/* What the tracker makes of the signals, up to the end of a tick. */
typedef struct {
    double heard_s; /* the tick's length, as far as y stood out enough to be judged */
    double clarity; /* the tick's power over that of what y, or y scaled, leaves of it; whitened */
    double absent;  /* that model's weight */
    double scaled;  /* likewise */
    double gain;    /* the scaled model's, averaged over loud and soft sounds */
} TrackerEvidence;

EchoTracker echo_tracker_make(Arena* arena, const Layout* layout, const Stft* stft);

/* Clears the history, and begins with the fixed model. */
void echo_tracker_restart(EchoTracker* self);

/* There is no path yet: the first is not to be subtracted until it is seen to help. */
void echo_tracker_await_proof(EchoTracker* self);

/* Writes the corrected estimate for a span. `arrival` is as in dynamic_terms_extend(). */
void echo_tracker_apply(EchoTracker* self, const Span* span, uint32_t primary, uint32_t arrival,
                        float* estimate);

/* After each tick, with what it has written in that tick. */
TrackerEvidence echo_tracker_learn(EchoTracker* self, const Span* tick, uint32_t primary,
                                   const float estimate[TICK], Tracking tracking);

/* Adds `factor` times what the scaled model, at its weight, changes in this tick of y. */
void echo_tracker_add_scaling(const EchoTracker* self, double factor, float signal[TICK]);

/* At a tick's end: the path has been multiplied by `scale`. */
void echo_tracker_rescale(EchoTracker* self, double scale);
