/* From the microphone and the estimate to the loudspeaker:
 *
 *   subtract -> shift -> duck -> howl limiter -> gain -> bypass -> ceiling */
#pragma once

#include "dsp/base/feedback_settings.h"
#include "dsp/base/ramp.h"
#include "dsp/output/ceiling.h"
#include "dsp/output/loop/ducker.h"
#include "dsp/output/loop/howl_limiter.h"
#include "dsp/output/loop/shifter.h"
#include "dsp/output/silence.h"

typedef struct {
    double rate;
    Ceiling ceiling; /* against an estimate that would howl by itself */
    Shifter shifter;
    Ducker ducker;
    HowlLimiter limiter;
    Ramp ducking, gain, guard; /* amplitudes; the last is that of the bypassed signal */
    Ramp bypass;
    double guard_db;
    Silence silence;
    LoopState loop;
} Send;

/* Clears the history, and puts every fade at its end. */
void send_restart(Send* self, double rate, const FeedbackSettings* settings,
                  const LoopFindings* findings);

void send_begin_tick(Send* self, const FeedbackSettings* settings, const LoopFindings* findings);

/* Frames from `first` of the tick on. It turns `estimate` into the output. */
void send_process(Send* self, const float* primary, uint32_t first, uint32_t frames,
                  float* estimate);

/* Acts on the findings, and renews `loop`. */
void send_end_tick(Send* self, const float primary[TICK], const FeedbackSettings* settings,
                   const LoopFindings* findings);

FeedbackReport send_report(const Send* self, const FeedbackSettings* settings,
                           const LoopFindings* findings);
