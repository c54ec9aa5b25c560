#include "dsp/adapt/learner.h"

#include <string.h>

static const double HANDOVER_S = 0.005;     /* from one estimate to another */
static const float TWIN_DIFFERENCE = 1e-6F; /* of their power: more is stereo, less is dither */
static const float PLAYING = 1e-5F;         /* -50 dBFS: a reference that is more than hiss */

/* Of the tracker's mean gain, the share that is left for the bands to learn. Without any they could
 * not see their own error. With all, they and the control's fold would overshoot together. */
static const double GAIN_LEFT = 0.6;

Learner learner_make(Arena* arena, const Layout* layout, Isa isa, const Stft* stft,
                     Convolver* convolver)
{
    const bool narrow = layout->primaries <= MAX_CHANNELS && layout->references <= MAX_CHANNELS;
    Subband* subband = subband_new(arena, layout, isa, convolver);
    const Loan loan = arena->failed ? (Loan){0} : subband_loan(subband);
    const Learner learner = {
        .layout = *layout,
        .convolver = convolver,
        .subband = subband,
        .two_path = narrow ? two_path_new(arena, layout, isa, convolver, loan) : NULL,
        .stft = stft,
        .comparisons = ARENA_NEW(arena, Comparison, layout->primaries),
        .channels = ARENA_NEW(arena, LearnerChannel, layout->primaries),
    };
    for (uint32_t p = 0; !arena->failed && p < layout->primaries; ++p) {
        const uint32_t past = subband_longest_backlog(learner.subband) + TICK;
        learner.channels[p] = (LearnerChannel){.tracker = echo_tracker_make(arena, layout, stft),
                                               .target = history_make(arena, past),
                                               .foreground = history_make(arena, past)};
    }
    return learner;
}

static bool is_subband(const Settings* settings)
{
    return settings->algorithm == ALGORITHM_SUBBAND;
}

/* Without protection a textbook form gives its own a priori estimate, as its textbook does. */
static bool is_direct(const Settings* settings)
{
    return !is_subband(settings) && settings->adapt && !settings->protect;
}

void learner_restart(Learner* learner, const Settings* settings)
{
    learner->settings = *settings;
    learner->change = CHANGE_PATH;
    learner->twins = learner->layout.references == 2;
    learner->direct = ramp_at_rest(is_direct(settings));
    learner->tracking = ramp_at_rest(settings->protect);
    for (uint32_t p = 0; p < learner->layout.primaries; ++p) {
        LearnerChannel* channel = &learner->channels[p];
        echo_tracker_restart(&channel->tracker);
        channel->control = (AdaptationControl){0};
        learner->comparisons[p] = (Comparison){0};
        history_clear(&channel->target);
        history_clear(&channel->foreground);
    }
}

uint32_t learner_taps(const Layout* layout, const Settings* settings)
{
    return is_subband(settings) ? settings->order : two_path_taps(layout, settings);
}

double learner_memory(const Layout* layout, const Settings* settings)
{
    return is_subband(settings) ? subband_memory(settings) : two_path_memory(layout, settings);
}

void learner_notify(Learner* learner, PathChange change)
{
    learner->change = change > learner->change ? change : learner->change;
}

static bool same_filter(const Settings* a, const Settings* b)
{
    return a->algorithm == b->algorithm && a->order == b->order;
}

static bool tuned_alike(const Settings* a, const Settings* b)
{
    return a->forgetting == b->forgetting && a->step == b->step &&
           a->regularization == b->regularization && a->protect == b->protect;
}

static bool stays_direct(const Settings* settings, const Settings* wanted)
{
    return is_direct(settings) && is_direct(wanted) && same_filter(settings, wanted);
}

bool learner_can_adopt(const Learner* learner, const Settings* wanted)
{
    return learner->direct.to == 0 || stays_direct(&learner->settings, wanted);
}

/* Moves a gain from the tracker into both filters, and into all that is on its way between them.
 * The estimate stays as it was. */
static void fold_gain(Learner* learner, uint32_t p, float scale)
{
    LearnerChannel* channel = &learner->channels[p];
    const uint32_t backlog = subband_backlog(learner->subband);
    convolver_scale(learner->convolver, p, scale, learner->settings.order);
    subband_scale(learner->subband, p, scale);
    echo_tracker_rescale(&channel->tracker, (double)scale);
    history_add(&channel->target, scale - 1, &channel->foreground, backlog);
    history_add(&channel->foreground, scale - 1, &channel->foreground, backlog);
}

static void obey_control(Learner* learner, uint32_t p)
{
    AdaptationControl* control = &learner->channels[p].control;
    if (control->fold != 1) {
        fold_gain(learner, p, (float)control->fold);
    }
    subband_direct(learner->subband, p, &control->rules, control->start);
    control->start = START_NONE;
    control->fold = 1;
}

static void start_filter(Learner* learner)
{
    const Settings* settings = &learner->settings;
    for (uint32_t p = 0; learner->change == CHANGE_PATH && p < learner->layout.primaries; ++p) {
        adaptation_control_search(&learner->channels[p].control);
    }
    if (!is_subband(settings)) {
        two_path_start(learner->two_path, settings);
    } else if (learner->change == CHANGE_SIGNALS) {
        subband_resume(learner->subband);
    } else {
        subband_start(learner->subband, settings->order, learner->twins);
    }
}

void learner_begin_tick(Learner* learner, const Settings* settings, const Settings* wanted)
{
    const Settings before = learner->settings;
    learner->settings = *settings;
    ramp_toward(&learner->direct, stays_direct(settings, wanted),
                HANDOVER_S * learner->layout.rate);
    ramp_toward(&learner->tracking, settings->protect, HANDOVER_S * learner->layout.rate);
    learner_notify(learner, same_filter(settings, &before) ? CHANGE_NONE : CHANGE_PATH);
    if (!settings->adapt) {
        learner_notify(learner, CHANGE_SIGNALS);
        return;
    }
    if (learner->change != CHANGE_NONE) {
        start_filter(learner);
    } else if (!is_subband(settings) && !tuned_alike(settings, &before)) {
        two_path_tune(learner->two_path, settings);
    }
    learner->change = CHANGE_NONE;
}

void learner_process(Learner* learner, const Span* span, uint32_t arrival, float* const estimate[])
{
    const Settings* settings = &learner->settings;
    const uint32_t first = (uint32_t)(span->time % TICK);
    for (uint32_t p = 0; p < learner->layout.primaries; ++p) {
        float* tracked = learner->channels[p].tracked + first;
        echo_tracker_apply(&learner->channels[p].tracker, span, p,
                           min_u32(arrival, settings->order), tracked);
        memcpy(estimate[p], span->estimate[p], span->frames * sizeof(float));
        ramp_blend(learner->tracking, first, span->frames, estimate[p], tracked);
    }
    float own[MAX_CHANNELS][TICK];
    if (settings->adapt && !is_subband(settings) &&
        two_path_process(learner->two_path, span, (float*[]){own[0], own[1]})) {
        for (uint32_t p = 0; p < learner->layout.primaries; ++p) {
            ramp_blend(learner->direct, first, span->frames, estimate[p], own[p]);
        }
    }
}

/* Bands that hold the foreground's path learn from the primary without the tracker's scaling, so
 * that a compressor does not blur their taps. Bands that search take the primary as it is. */
static void write_targets(LearnerChannel* channel, const float* d, const float* y)
{
    float target[TICK];
    float foreground[TICK] = {0};
    memcpy(target, d, sizeof target);
    if (channel->control.phase != PHASE_SEARCHING) {
        memcpy(foreground, y, sizeof foreground);
        echo_tracker_add_scaling(&channel->tracker, -1, target);
        const TrackerEvidence* tracked = &channel->control.tracked;
        const float left = (float)(GAIN_LEFT * tracked->scaled * (tracked->gain - 1));
        for (uint32_t n = 0; n < TICK; ++n) {
            target[n] += left * y[n];
        }
    } else if (!channel->control.findings.failing) {
        memcpy(foreground, y, sizeof foreground);
        echo_tracker_add_scaling(&channel->tracker, 1, foreground);
    }
    history_write(&channel->target, target, TICK);
    history_write(&channel->foreground, foreground, TICK);
}

static void run_bands(Learner* learner, const Span* tick)
{
    Span targets = *tick;
    for (uint32_t p = 0; p < learner->layout.primaries; ++p) {
        obey_control(learner, p);
        targets.primary[p] = history_end(&learner->channels[p].target) - TICK;
        targets.estimate[p] = history_end(&learner->channels[p].foreground) - TICK;
    }
    const double cycle_s = subband_learn(learner->subband, &targets, &learner->settings);
    for (uint32_t p = 0; cycle_s > 0 && p < learner->layout.primaries; ++p) {
        LearnerChannel* channel = &learner->channels[p];
        const BandEvidence evidence = subband_take_evidence(learner->subband, p);
        adaptation_control_cycle(&channel->control, &evidence, cycle_s,
                                 channel->tracker.dynamics.powers[1] > PLAYING);
        obey_control(learner, p);
        if (convolver_length(learner->convolver) == 0) {
            echo_tracker_await_proof(&channel->tracker);
        }
    }
}

/* A call plays one signal on both channels. As one reference it is learned sooner, and at half the
 * cost. */
static void watch_twins(Learner* learner, const Span* tick)
{
    if (learner->twins &&
        tick_distance(tick->reference[0], tick->reference[1]) >
            TWIN_DIFFERENCE * tick_product(tick->reference[0], tick->reference[0])) {
        learner->twins = false;
        learner_notify(learner, is_subband(&learner->settings) ? CHANGE_PATH : CHANGE_NONE);
    }
}

void learner_end_tick(Learner* learner, const Span* tick)
{
    const Settings* settings = &learner->settings;
    for (uint32_t p = 0; p < learner->layout.primaries; ++p) {
        LearnerChannel* channel = &learner->channels[p];
        if (stft_due(learner->stft, tick, STFT_TURN_COMPARISON)) {
            comparison_update(&learner->comparisons[p], learner->stft, tick, p);
            adaptation_control_hop(&channel->control, &learner->comparisons[p],
                                   learner->stft->hop_s);
        }
        write_targets(channel, tick->primary[p], tick->estimate[p]);
        const Tracking tracking =
            settings->adapt ? adaptation_control_tracking(&channel->control) : (Tracking){0};
        const TrackerEvidence evidence =
            echo_tracker_learn(&channel->tracker, tick, p, channel->tracked, tracking);
        adaptation_control_tick(&channel->control, &evidence,
                                settings->adapt && is_subband(settings));
    }
    if (settings->adapt && is_subband(settings)) {
        run_bands(learner, tick);
    }
    watch_twins(learner, tick);
}

Findings learner_joint_findings(const Learner* learner)
{
    Findings joint = {.known = true};
    for (uint32_t p = 0; p < learner->layout.primaries; ++p) {
        const Findings* own = learner_findings(learner, p);
        joint.known &= own->known;
        joint.young |= own->young;
        joint.failing |= own->failing;
        joint.path_change = fmaxf(joint.path_change, own->path_change);
    }
    return joint;
}
