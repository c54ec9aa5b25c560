#include "dsp/adapt/loop/loop_learner.h"

#include "dsp/fir/dead_time.h"

/* A path is found once it explains this share of the microphone, and until it explains half as
 * much. It is then kept so often. */
static const double FOUND_ECHO = 0.02;
static const double KEEP_S = 0.25;

/* When more than this share of the echo is lost, the bands begin again. */
static const double ALL_LOST = 0.92;

static const double FORGETTING = 0.97; /* per 100 ms: a memory of 3 s */

void loop_learner_init(LoopLearner* self, Arena* arena, const Layout* layout, uint32_t capacity)
{
    const Isa isa = isa_select();
    self->layout = *layout;
    self->stft = stft_make(arena, layout->rate, isa);
    self->convolver = convolver_new(arena, layout, capacity, isa);
    self->subband = arena->failed ? NULL : subband_new(arena, layout, isa, self->convolver);
    const uint32_t past = max_u32(arena->failed ? 0 : subband_longest_backlog(self->subband) + TICK,
                                  2 * self->stft.hop);
    self->primary = history_make(arena, 2 * self->stft.hop);
    self->estimate = history_make(arena, past);
    self->target = history_make(arena, past);
    self->kept = kept_path_make(arena, layout, capacity, &self->stft, isa);
}

static void begin(LoopLearner* self, double unit, BandStart start)
{
    self->unit = unit;
    self->fader = fader_at(unit);
    self->gain = ramp_at_rest((float)unit);
    self->start = start;
    self->control = loop_control_start(false);
    self->findings.found = false;
    history_clear(&self->estimate);
}

/* The old estimate fades out at the gain that it had. */
static void begin_empty(LoopLearner* self, double unit)
{
    convolver_scale(self->convolver, 0, self->gain.to / (float)unit, 0);
    convolver_publish(self->convolver, 0);
    begin(self, unit, START_AFTER_CHANGE);
}

static void begin_from_kept(LoopLearner* self, double gain)
{
    const double size = sqrt(self->kept.energy / TAPS_ENERGY);
    kept_path_publish(&self->kept, self->convolver, 1 / size);
    begin(self, gain * size, START_FROM_PATH);
    self->fader.echo = 2 * FOUND_ECHO;
    self->findings.found = true;
    self->unkept_s = 0;
}

void loop_learner_restart(LoopLearner* self, const float* taps, uint32_t length)
{
    kept_path_store(&self->kept, taps, length, 1);
    convolver_restart(self->convolver);
    history_clear(&self->primary);
    history_clear(&self->target);
    self->meter = (LoopMeter){0};
    self->findings = (LoopFindings){.peak = self->kept.peak};
    self->order = 0;
    self->forgetting = false;
    begin(self, 1, START_EMPTY);
    if (self->kept.length > 0) {
        begin_from_kept(self, 1);
    }
}

void loop_learner_forget(LoopLearner* self)
{
    self->forgetting = true;
}

void loop_learner_process(LoopLearner* self, const Span* span, float* estimate)
{
    float target[TICK];
    convolver_process(self->convolver, span, (float*[]){estimate});
    history_write(&self->primary, span->primary[0], span->frames);
    history_write(&self->estimate, estimate, span->frames);
    for (uint32_t n = 0; n < span->frames; ++n) {
        const float gain = ramp_value(self->gain, (uint32_t)(span->time % TICK) + n);
        estimate[n] *= gain;
        target[n] = span->primary[0][n] / gain;
    }
    history_write(&self->target, target, span->frames);
}

/* A microphone that is switched off says nothing about the room. */
static void compare(LoopLearner* self)
{
    const Stft* stft = &self->stft;
    StftFrame error;
    StftFrame estimate;
    stft_take(stft, (const float*[]){history_end(&self->primary)}, 1, 0, &error);
    if (stft_frame_energy(&error) == 0) {
        return;
    }
    stft_take(stft, (const float*[]){history_end(&self->estimate)}, 1, 0, &estimate);
    const Regression hop = fader_regress(&self->fader, &error, &estimate, stft->hop_s);
    LoopFindings* findings = &self->findings;
    const double least = self->unit * loop_control_least_fader(&self->control, findings->found);
    fader_follow(&self->fader, &hop, least, stft->hop_s);

    findings->lost = fmax(findings->lost, fader_loss(&self->fader));
    loop_control_lose(&self->control, fmin(findings->lost, ALL_LOST));
    findings->found = self->fader.echo > (findings->found ? FOUND_ECHO / 2 : FOUND_ECHO);
    const double gain = self->kept.watching ? kept_path_seek(&self->kept, stft, &error) : 0;
    if (gain > 0) {
        begin_from_kept(self, gain);
        findings->regained = true;
    }
}

static void keep_path(LoopLearner* self)
{
    self->unkept_s += self->stft.tick_s;
    if (self->findings.found && self->fader.jumping_s <= 0 && self->unkept_s > KEEP_S) {
        kept_path_store(&self->kept, convolver_taps(self->convolver, 0, 0),
                        convolver_length(self->convolver), self->fader.gain);
        self->findings.peak = self->kept.peak;
        self->unkept_s = 0;
    }
}

void loop_learner_observe(LoopLearner* self, const Span* tick, const LoopState* loop, bool adapt)
{
    LoopFindings* findings = &self->findings;
    findings->lost = self->forgetting;
    findings->regained = false;
    if (stft_due(&self->stft, tick, STFT_TURN_ALIGNER)) {
        loop_meter_listen(&self->meter, &self->stft, tick->reference[0] + TICK, loop->shift_hz);
    }
    findings->ringing = self->meter.ringing;
    findings->rung = self->meter.rung;
    if (!adapt || (loop->bypassed && self->kept.length == 0)) {
        return;
    }
    if (findings->found || self->kept.length == 0) {
        self->kept.watching = false;
    } else {
        kept_path_run(&self->kept, tick);
    }
    if (stft_due(&self->stft, tick, STFT_TURN_COMPARISON)) {
        compare(self);
    }
    keep_path(self);
}

static void direct_bands(LoopLearner* self, uint32_t order)
{
    if (order != self->order) {
        subband_start(self->subband, order, false);
        self->start = self->start == START_NONE ? START_FROM_PATH : self->start;
        self->order = order;
    } else if (self->paused) {
        subband_resume(self->subband);
    }
    const double fader = self->fader.gain;
    const double energy = self->findings.found ? self->kept.energy / (fader * fader) : 0;
    const BandRules rules = loop_control_rules(&self->control, fader / self->unit, energy);
    subband_direct(self->subband, 0, &rules, self->start);
    self->start = START_NONE;
}

/* New taps are taken up in the next tick, so their dead time can still be cleared. After a howl it
 * is not: a faint early arrival, such as a subwoofer's, may be what howled. */
static void run_bands(LoopLearner* self, const Span* tick)
{
    Span span = *tick;
    span.primary[0] = history_end(&self->target) - TICK;
    span.estimate[0] = history_end(&self->estimate) - TICK;
    const uint32_t serial = convolver_serial(self->convolver);
    const double cycle_s =
        subband_learn(self->subband, &span, &(Settings){.forgetting = FORGETTING});
    if (convolver_serial(self->convolver) != serial && !self->control.howled) {
        dead_time_clear(convolver_taps(self->convolver, 0, 0), self->order, self->layout.rate);
    }
    if (cycle_s > 0) {
        const BandEvidence evidence = subband_take_evidence(self->subband, 0);
        loop_control_cycle(&self->control, &evidence, cycle_s);
        /* No input should overflow a band. If one ever does, it shows in this sum. */
        self->forgetting |= !isfinite(lanes_sum(&evidence.energy));
    }
}

static void react(LoopLearner* self, const LoopState* loop, bool first, bool adapt)
{
    LoopFindings* findings = &self->findings;
    const bool howled = loop->cut < 1;
    if (howled) {
        loop_meter_scale(&self->meter, (float)loop->cut);
        loop_control_howl(&self->control, loop->gain * findings->peak);
    }
    if (findings->lost > ALL_LOST || (!findings->found && (first || (howled && adapt)))) {
        begin_empty(self, 1 / loop->gain);
        self->control = loop_control_start(loop->ducked);
    }
    if (self->forgetting) {
        kept_path_store(&self->kept, NULL, 0, 0);
        findings->peak = 0;
        self->forgetting = false;
    }
}

void loop_learner_learn(LoopLearner* self, const Span* tick, const LoopState* loop, uint32_t order,
                        bool adapt)
{
    react(self, loop, tick->time == 0, adapt);
    self->gain = (Ramp){self->gain.to, (float)self->fader.gain};
    const bool learning = adapt && !loop->bypassed;
    if (learning) {
        direct_bands(self, order);
        run_bands(self, tick);
    }
    self->paused = !learning;
}
