#include "dsp/filters/publisher.h"

#include "dsp/filters/held_path.h"

/* The wait lets the convolver finish its fade. It also parts the trial from the sound that the copy
 * has learned from: over less, a filter predicts a talker's vowel and seems to do good. */
static const double WAIT_S = 0.025;
static const double TRIAL_S = 0.04;
static const double TRIAL_HZ = 6000;   /* more frames than this tell little more about audio */
static const double HEARD_SHARE = 0.2; /* of a copy, which chance seldom gets adopted */

Publisher publisher_make(Convolver* convolver, double rate, bool protect)
{
    return (Publisher){.convolver = convolver,
                       .rate = rate,
                       .protect = protect,
                       .stride = (uint32_t)(rate / TRIAL_HZ),
                       .trusts = {trust_make(rate), trust_make(rate)}};
}

void publisher_watch(Publisher* publisher, const Runner* runner, const Span* span, uint32_t n,
                     Frame* frame)
{
    const Filter* filter = &runner->filter;
    const bool witness =
        publisher->stage == ROUND_TRIAL && (span->time + n) % publisher->stride == 0;
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        const double primary = (double)span->primary[p][n];
        const double estimate = (double)span->estimate[p][n];
        frame->desired[p] = publisher->protect
                                ? trust_target(&publisher->trusts[p], primary, estimate,
                                               frame->energy / filter->size)
                                : primary;
        if (witness) {
            const double change = filter->algebra->dot(runner->copy[p], frame->x, filter->size);
            evidence_note(&publisher->trials[p].tick, (double)publisher->stride / TICK,
                          primary - estimate, change);
        }
    }
}

static void enter(Publisher* publisher, RoundStage stage)
{
    publisher->stage = stage;
    publisher->ticks = 0;
}

static double stage_seconds(const Publisher* publisher)
{
    return publisher->ticks * TICK / publisher->rate;
}

/* A gradient form has no memory to be rid of, but it is slow to undo a wrong step by itself. */
static Move judge(Publisher* publisher, Runner* runner, uint32_t p, Findings* findings)
{
    Filter* filter = &runner->filter;
    Trust* trust = &publisher->trusts[p];
    const Verdict verdict = trial_judge(&publisher->trials[p], stage_seconds(publisher));
    findings->heard |= verdict.creeps || verdict.share > HEARD_SHARE;
    findings->lost |= trust->changed || trust_is_drowned(trust) || verdict.creeps;
    if (runner->type->forgets) {
        findings->outgrown |= trust_outgrows(trust);
    } else if (verdict.astray) {
        filter->algebra->add_scaled(filter->weights[p], verdict.share - 1, runner->copy[p],
                                    filter->size);
    }
    const double gain = trust->changed ? trust_best_gain(trust) : 1;
    return (Move){gain, gain == 1 ? verdict.share : 0};
}

static Findings publish(Publisher* publisher, Runner* runner)
{
    Findings findings = {0};
    Move moves[MAX_CHANNELS] = {0};
    bool moved = false;
    for (uint32_t p = 0; p < runner->filter.primaries; ++p) {
        moves[p] = publisher->protect ? judge(publisher, runner, p, &findings) : (Move){1, 1};
        moved |= moves[p].gain != 1 || moves[p].share > 0;
    }
    if (moved && !held_path_move(publisher->convolver, &runner->filter, runner->copy, moves)) {
        findings.lost = true;
    }
    enter(publisher, ROUND_IDLE);
    return findings;
}

/* Returns true when it is time to publish. */
static bool advance_round(Publisher* publisher, Runner* runner)
{
    ++publisher->ticks;
    if (publisher->stage == ROUND_IDLE) {
        runner_begin_copy(runner);
        enter(publisher, ROUND_COPYING);
    } else if (publisher->stage == ROUND_COPYING && runner_copy(runner)) {
        held_path_add(publisher->convolver, &runner->filter, -1, runner->copy);
        enter(publisher, ROUND_WAITING);
    } else if (publisher->stage == ROUND_WAITING && stage_seconds(publisher) >= WAIT_S &&
               convolver_ready(publisher->convolver)) {
        enter(publisher, ROUND_TRIAL);
        return !publisher->protect;
    }
    return publisher->stage == ROUND_TRIAL && stage_seconds(publisher) >= TRIAL_S;
}

Findings publisher_end_tick(Publisher* publisher, Runner* runner)
{
    for (uint32_t p = 0; publisher->protect && p < runner->filter.primaries; ++p) {
        trial_end_tick(&publisher->trials[p], trust_end_tick(&publisher->trusts[p]));
    }
    return advance_round(publisher, runner) ? publish(publisher, runner) : (Findings){0};
}
