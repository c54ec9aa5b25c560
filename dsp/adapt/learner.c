#include "dsp/adapt/learner.h"

Learner learner_make(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver)
{
    return (Learner){
        .subband = subband_new(arena, layout, isa, convolver),
        .two_path = two_path_new(arena, layout, isa, convolver),
        .change = CHANGE_PATH,
    };
}

static bool is_subband(const Settings* settings)
{
    return settings->algorithm == ALGORITHM_SUBBAND;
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

static bool tuned_alike(const Settings* a, const Settings* b)
{
    return a->forgetting == b->forgetting && a->step == b->step &&
           a->regularization == b->regularization && a->protect == b->protect;
}

void learner_begin_tick(Learner* learner, const Settings* settings)
{
    const Settings before = learner->settings;
    learner->settings = *settings;
    if (settings->algorithm != before.algorithm || settings->order != before.order) {
        learner_notify(learner, CHANGE_PATH);
    }
    if (!settings->adapt) {
        learner_notify(learner, CHANGE_SIGNALS);
        return;
    }
    if (is_subband(settings)) {
        if (learner->change >= CHANGE_PLACE) {
            subband_start(learner->subband, settings, learner->change == CHANGE_PLACE);
        } else if (learner->change == CHANGE_SIGNALS) {
            subband_resume(learner->subband);
        }
    } else if (learner->change != CHANGE_NONE) {
        two_path_start(learner->two_path, settings);
    } else if (!tuned_alike(settings, &before)) {
        two_path_tune(learner->two_path, settings);
    }
    learner->change = CHANGE_NONE;
}

bool learner_process(Learner* learner, const Span* span, float* const estimate[])
{
    return learner->settings.adapt && !is_subband(&learner->settings) &&
           two_path_process(learner->two_path, span, estimate);
}

void learner_end_tick(Learner* learner, const Span* tick)
{
    if (learner->settings.adapt && is_subband(&learner->settings)) {
        subband_learn(learner->subband, tick, &learner->settings);
    }
}
