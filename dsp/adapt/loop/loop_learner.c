#include "dsp/adapt/loop/loop_learner.h"

/* The energy that the taps are expected to have. The bands begin where the loop is about to howl,
 * and a room's mean power gain is some 10 dB under its peak's. */
static const double TAPS_ENERGY = 0.1;

/* Of the unit: g sinks no further, so that an echo which sets in is still learned. */
static const double LEAST_FADER = 0.1;

/* A path is found while it explains this share of the microphone, and is then kept so often. */
static const double FOUND_ECHO = 0.02;
static const double KEEP_S = 0.25;

static const double FORGETTING = 0.97; /* per 100 ms: a memory of 3 s */

/* Doubt lasts about so long. Meanwhile more bands learn in each hop. */
static const double DOUBT_S = 1.5;
static const double CONVERGING_DOUBT = 0.1;

/* When more than this share of the echo is lost, the bands begin again. Otherwise their taps are
 * given variance for the next of what is lost, and MacKay's rule finds the rest. It comes over so
 * long, because the bands are still at work on the signals from before. */
static const double ALL_LOST = 0.92;
static const double REOPENED = 0.2;
static const double OWED_S = 0.1;
static const double CONVERGING_RESET = 0.01; /* per second */

/* While no path is found, per second: P must not become sure that there is none. */
static const double SEARCH_RESET = 1;

/* The share of their prior that the taps of a kept path begin with. */
static const float KEPT_VARIANCE = 0.01F;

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
    self->motion = motion_at_rest();
    self->doubt = 1;
    self->certainty = self->owed = 0;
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
    begin(self, 1, START_EMPTY);
    if (self->kept.energy > 0) {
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

static double least_fader(const LoopLearner* self)
{
    return self->unit * fmax(self->certainty, self->findings.found ? 1e-3 : LEAST_FADER);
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
    fader_follow(&self->fader, &hop, least_fader(self), stft->hop_s);

    LoopFindings* findings = &self->findings;
    const double lost = fmin(fader_loss(&self->fader), ALL_LOST);
    findings->lost = fmax(findings->lost, fader_loss(&self->fader));
    self->owed = fmax(self->owed, REOPENED * lost / (1 - lost));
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

static bool is_searching(const LoopLearner* self)
{
    return !self->findings.found && self->fader.gain < 1.5 * LEAST_FADER * self->unit;
}

static void direct_bands(LoopLearner* self)
{
    const double reset = self->motion.reset + self->owed / OWED_S;
    const double known = self->findings.found ? self->kept.energy / pow(self->fader.gain, 2) : 0;
    const BandRules rules = {
        .reset = (float)(reset + (is_searching(self) ? SEARCH_RESET : 0)),
        .process_noise = (float)(self->motion.process_noise + self->motion.reset),
        .ceiling = (float)fmax(TAPS_ENERGY, known),
        .adopted_variance = KEPT_VARIANCE,
        .converging = self->doubt > CONVERGING_DOUBT || reset > CONVERGING_RESET,
        .leading = true,
        .publishing = true,
    };
    subband_direct(self->subband, 0, &rules, self->start);
    self->start = START_NONE;
}

static void run_bands(LoopLearner* self, const Span* tick, uint32_t order)
{
    if (order != self->order) {
        subband_start(self->subband, order, false);
        self->start = self->start == START_NONE ? START_FROM_PATH : self->start;
        self->order = order;
    } else if (self->paused) {
        subband_resume(self->subband);
    }
    direct_bands(self);
    Span span = *tick;
    span.primary[0] = history_end(&self->target) - TICK;
    span.estimate[0] = history_end(&self->estimate) - TICK;
    const double cycle_s =
        subband_learn(self->subband, &span, &(Settings){.forgetting = FORGETTING});
    if (cycle_s > 0) {
        const BandEvidence evidence = subband_take_evidence(self->subband, 0);
        motion_watch_trend(&self->motion, &evidence.trend, cycle_s);
        self->doubt *= retention(cycle_s, DOUBT_S);
        self->certainty *= retention(cycle_s, DOUBT_S);
        self->owed *= retention(cycle_s, OWED_S);
        /* No input should overflow a band. If one ever does, it shows in this sum. */
        self->forgetting |= !isfinite(lanes_sum(&evidence.energy));
    }
}

void loop_learner_learn(LoopLearner* self, const Span* tick, const LoopState* loop, uint32_t order,
                        bool adapt)
{
    if (loop->cut < 1) {
        loop_meter_scale(&self->meter, (float)loop->cut);
        self->doubt = 1;
        self->owed = fmax(self->owed, fmin(1, 1 / pow(loop->gain * self->kept.peak + 1e-9, 2)));
    }
    if (self->forgetting) {
        kept_path_store(&self->kept, NULL, 0, 0);
        self->findings.peak = 0;
        self->forgetting = false;
    }
    const bool unknown = !self->findings.found && (tick->time == 0 || (loop->cut < 1 && adapt));
    if (self->findings.lost > ALL_LOST || unknown) {
        begin_empty(self, 1 / loop->gain);
        self->certainty = loop->gain < 1 || loop->cut < 1;
    }
    self->gain = (Ramp){self->gain.to, (float)self->fader.gain};
    const bool learning = adapt && !loop->bypassed;
    if (learning) {
        run_bands(self, tick, order);
    }
    self->paused = !learning;
}
