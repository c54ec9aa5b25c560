#include "dsp/output/loop/send.h"

static const double BYPASS_S = 0.01;
static const double DUCKING_S = 0.003; /* quicker than any round trip */
static const double GAIN_S = 0.02;

/* The share of the greatest shift that is enough to find an echo, and to cancel a faint one. From
 * the first of these loop gains to the second, it grows to all of it. */
static const double LEAST_SHIFT = 0.7;
static const double FAINT_DB = -3;
static const double STRONG_DB = 18;

/* The loop meter is scaled by at most this after a howl, even if the ducker can go no deeper. */
static const double LEAST_CUT = 0.7;

/* A microphone that is as loud as a sine at full scale can grow no more. */
static const double OVERLOAD_DB = -3;

static const double REPORTED_DB = 0.5; /* less ducking is not worth a status */

static float amplitude_of(double decibels)
{
    return (float)from_decibels(decibels / 2);
}

/* Begins the next tick of a one-pole glide, which ends exactly. */
static void glide(Ramp* ramp, float target, double frames)
{
    const float way = target - ramp->to;
    const float step = (float)(TICK / (TICK + frames)) * way;
    *ramp = (Ramp){ramp->to, fabsf(way) < 1e-3F * target ? target : ramp->to + step};
}

static double ducking_db(const Send* self)
{
    return self->ducker.depth_db + howl_limiter_reduction_db(&self->limiter);
}

static double needed_shift(const Send* self, const FeedbackSettings* settings,
                           const LoopFindings* findings)
{
    const double loop_db = 20 * log10(findings->peak + 1e-9) + settings->gain_db;
    const double strength = findings->found ? (loop_db - FAINT_DB) / (STRONG_DB - FAINT_DB) : 0;
    const double need = ducking_db(self) > 0 ? 1 : clamp(strength, 0, 1);
    return settings->shift_hz * (LEAST_SHIFT + (1 - LEAST_SHIFT) * need);
}

void send_restart(Send* self, double rate, const FeedbackSettings* settings,
                  const LoopFindings* findings)
{
    *self = (Send){.rate = rate,
                   .shifter = shifter_make(rate),
                   .limiter = howl_limiter_make(rate),
                   .gain = ramp_at_rest(amplitude_of(settings->gain_db)),
                   .bypass = ramp_at_rest((float)!settings->enabled)};
    ducker_bare(&self->ducker, findings->peak, settings->gain_db);
    self->guard_db = ducker_guard_db(&self->ducker, findings);
    self->ducking = ramp_at_rest(amplitude_of(-self->ducker.depth_db));
    self->guard = ramp_at_rest(amplitude_of(-self->guard_db));
}

void send_begin_tick(Send* self, const FeedbackSettings* settings, const LoopFindings* findings)
{
    ceiling_begin_tick(&self->ceiling, self->rate);
    self->loop.shift_hz = settings->enabled ? needed_shift(self, settings, findings) : 0;
    self->loop.bypassed = !settings->enabled;
    shifter_tune(&self->shifter, self->loop.shift_hz);
    glide(&self->ducking, amplitude_of(-self->ducker.depth_db), DUCKING_S * self->rate);
    glide(&self->gain, amplitude_of(settings->gain_db), GAIN_S * self->rate);
    glide(&self->guard, amplitude_of(-self->guard_db), GAIN_S * self->rate);
    ramp_toward(&self->bypass, (float)!settings->enabled, BYPASS_S * self->rate);
}

static void amplify(Ramp ramp, uint32_t first, uint32_t frames, const float* from, float* to)
{
    for (uint32_t n = 0; n < frames; ++n) {
        to[n] = from[n] * ramp_value(ramp, first + n);
    }
}

void send_process(Send* self, const float* primary, uint32_t first, uint32_t frames,
                  float* estimate)
{
    float* out = estimate;
    float dry[TICK];
    ceiling_apply(&self->ceiling, primary, frames, true, estimate);
    for (uint32_t n = 0; n < frames; ++n) {
        out[n] = primary[n] - estimate[n];
    }
    shifter_process(&self->shifter, out, frames);
    amplify(self->ducking, first, frames, out, out);
    howl_limiter_process(&self->limiter, out, frames);
    amplify(self->gain, first, frames, out, out);
    amplify(self->guard, first, frames, primary, dry);
    ramp_blend(self->bypass, first, frames, out, dry);
    for (uint32_t n = 0; n < frames; ++n) {
        out[n] = clampf(out[n], -FEEDBACK_CEILING, FEEDBACK_CEILING);
    }
}

/* What the limiter held down passes to the ducker. */
static double stop_howl(Send* self, double step_db)
{
    howl_limiter_hand_over(&self->limiter, from_decibels(step_db));
    return fmin(LEAST_CUT, (double)amplitude_of(-step_db));
}

void send_end_tick(Send* self, const float primary[TICK], const FeedbackSettings* settings,
                   const LoopFindings* findings)
{
    Ducker* ducker = &self->ducker;
    const double before_db = ducker->depth_db;
    const bool followed = howl_limiter_end_tick(&self->limiter, !ducker_is_wary(ducker, findings),
                                                from_decibels(OVERLOAD_DB - before_db));
    ducker_update(ducker,
                  &(DuckerInput){.findings = findings,
                                 .gain_db = settings->gain_db,
                                 .limited_db = howl_limiter_reduction_db(&self->limiter),
                                 .followed = followed,
                                 .heard = silence_watch(&self->silence, primary, self->rate),
                                 .learning = feedback_learns(settings),
                                 .bypassed = !settings->enabled,
                                 .seconds = TICK / self->rate});
    self->guard_db = ducker_guard_db(ducker, findings);
    self->loop.cut = ducker->howled ? stop_howl(self, ducker->depth_db - before_db) : 1;
    self->loop.gain = (double)amplitude_of(settings->gain_db - ducker->depth_db);
    self->loop.ducked = ducker->depth_db > 0;
}

static FeedbackStatus status_of(const Send* self, const FeedbackSettings* settings, bool found)
{
    if (!settings->enabled) {
        return self->guard_db > 0 ? FEEDBACK_GUARDING : FEEDBACK_BYPASSED;
    }
    if (silence_holds(self->silence)) {
        return FEEDBACK_NO_INPUT;
    }
    if (ducking_db(self) > REPORTED_DB) {
        return FEEDBACK_DUCKING;
    }
    return !feedback_learns(settings) ? FEEDBACK_FROZEN
           : found                    ? FEEDBACK_CANCELLING
                                      : FEEDBACK_LISTENING;
}

FeedbackReport send_report(const Send* self, const FeedbackSettings* settings,
                           const LoopFindings* findings)
{
    const double margin_db = settings->enabled
                                 ? ducker_margin_db(&self->ducker, findings, settings->gain_db)
                                 : -20 * log10(findings->peak + 1e-9);
    return (FeedbackReport){
        .margin_db = clamp(margin_db, 0, FEEDBACK_MAX_MARGIN_DB),
        .ducking_db =
            fmin(settings->enabled ? ducking_db(self) : self->guard_db, FEEDBACK_MAX_DUCKING_DB),
        .shift_hz = self->loop.shift_hz,
        .status = status_of(self, settings, findings->found),
    };
}
