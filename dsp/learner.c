#include "dsp/learner.h"

Learner learner_make(Arena* arena, const Layout* layout, Isa isa, Convolver* convolver)
{
    return (Learner){
        .subband = subband_new(arena, layout, isa, convolver),
        .textbook = textbook_new(arena, layout, isa, convolver),
        .upset = UPSET_PATH,
    };
}

static bool is_subband(const Settings* settings)
{
    return settings->algorithm == ALGORITHM_SUBBAND;
}

uint32_t learner_taps(const Layout* layout, const Settings* settings)
{
    return is_subband(settings) ? settings->order : textbook_taps(layout, settings);
}

double learner_memory(const Layout* layout, const Settings* settings)
{
    return is_subband(settings) ? subband_memory(settings) : textbook_memory(layout, settings);
}

void learner_upset(Learner* learner, Upset upset)
{
    learner->upset = upset > learner->upset ? upset : learner->upset;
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
        learner_upset(learner, UPSET_PATH);
    }
    if (!settings->adapt) {
        learner_upset(learner, UPSET_SIGNALS);
        return;
    }
    if (is_subband(settings)) {
        if (learner->upset >= UPSET_PLACE) {
            subband_start(learner->subband, settings, learner->upset == UPSET_PLACE);
        } else if (learner->upset == UPSET_SIGNALS) {
            subband_resume(learner->subband);
        }
    } else if (learner->upset != UPSET_NONE) {
        textbook_start(learner->textbook, settings);
    } else if (!tuned_alike(settings, &before)) {
        textbook_tune(learner->textbook, settings);
    }
    learner->upset = UPSET_NONE;
}

bool learner_process(Learner* learner, const Span* span, float* const estimate[])
{
    return learner->settings.adapt && !is_subband(&learner->settings) &&
           textbook_process(learner->textbook, span, estimate);
}

void learner_end_tick(Learner* learner, const Span* tick)
{
    if (learner->settings.adapt && is_subband(&learner->settings)) {
        subband_learn(learner->subband, tick, &learner->settings);
    }
}
