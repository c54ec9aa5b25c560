/* Learns the path from the output back to the microphone, while the output is made of that
 * microphone.
 *
 * The bands are those of the echo job, but not its adaptation control, whose tests take the talker
 * to be unrelated to the reference. Here the bands always lead, and the path is split into
 *
 *   estimate = g (taps * output)
 *
 * The fader g is followed hop by hop, and the bands learn from the microphone over g. So what they
 * learned at a low fader, when the echo was faint, weighs as little as it should. Where there is no
 * echo g sinks, and takes the taps' noise with it. */
#pragma once

#include "dsp/adapt/loop/kept_path.h"
#include "dsp/adapt/loop/loop_control.h"
#include "dsp/adapt/loop/loop_meter.h"
#include "dsp/adapt/subband/subband.h"
#include "dsp/base/loop.h"
#include "dsp/base/ramp.h"

typedef struct {
    Layout layout;
    Stft stft;
    Convolver* convolver;
    Subband* subband;
    History primary;  /* d */
    History estimate; /* the convolver's */
    History target;   /* d / g */
    Fader fader;
    double unit; /* g, when the bands last began */
    Ramp gain;   /* g, as it is applied */
    KeptPath kept;
    LoopMeter meter;
    LoopControl control;
    LoopFindings findings;

    uint32_t order;  /* 0 until the bands are started */
    BandStart start; /* that is due */
    bool paused;     /* the bands did not see the last tick */
    bool forgetting; /* at the end of this tick */
    double unkept_s; /* since the path was last kept */
} LoopLearner;

void loop_learner_init(LoopLearner* self, Arena* arena, const Layout* layout, uint32_t capacity);

/* Clears all history, and begins from `length` taps, which may be those of its kept path. */
void loop_learner_restart(LoopLearner* self, const float* taps, uint32_t length);

/* Between ticks. */
void loop_learner_forget(LoopLearner* self);

/* Takes a span's reference and primary, and writes the estimate that is to be subtracted. */
void loop_learner_process(LoopLearner* self, const Span* span, float* estimate);

/* Renews the findings, from the whole tick's reference. Unless it may `adapt`, it only measures. */
void loop_learner_observe(LoopLearner* self, const Span* tick, const LoopState* loop, bool adapt);

/* After that, once the send has acted on them. */
void loop_learner_learn(LoopLearner* self, const Span* tick, const LoopState* loop, uint32_t order,
                        bool adapt);
