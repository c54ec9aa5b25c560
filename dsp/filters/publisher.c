#include "dsp/filters/publisher.h"

#include "dsp/filters/held_path.h"

/* The wait lets the convolver finish its fade. It also parts the trial from the sound that the copy
 * has learned from: over less, a filter predicts a talker's vowel and seems to do good. */
static const double WAIT_S = 0.025;
static const double TRIAL_S = 0.04;
static const double TRIAL_HZ = 6000; /* more frames than this tell little more about audio */

Publisher publisher_make(Convolver* convolver, double rate, bool protect)
{
    return (Publisher){.convolver = convolver,
                       .rate = rate,
                       .protect = protect,
                       .stride = (uint32_t)(rate / TRIAL_HZ),
                       .protections = {protection_make(rate), protection_make(rate)}};
}

void publisher_watch(Publisher* publisher, const Runner* runner, const Span* span, uint32_t n,
                     Frame* frame)
{
    const Filter* filter = &runner->filter;
    const bool witness =
        publisher->stage == ROUND_TRIAL && (span->time + n) % publisher->stride == 0;
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        Protection* protection = &publisher->protections[p];
        const double primary = (double)span->primary[p][n];
        const double estimate = (double)span->estimate[p][n];
        frame->desired[p] = publisher->protect ? protection_target(protection, primary, estimate,
                                                                   frame->energy / filter->size)
                                               : primary;
        if (witness) {
            const double change = filter->algebra->dot(runner->copy[p], frame->x, filter->size);
            protection_witness(protection, primary - estimate, change,
                               (double)publisher->stride / TICK);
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

static bool publish(Publisher* publisher, const Runner* runner)
{
    double shares[MAX_CHANNELS] = {1, 1};
    bool restart = false;
    for (uint32_t p = 0; publisher->protect && p < runner->filter.primaries; ++p) {
        const Verdict verdict =
            protection_judge(&publisher->protections[p], stage_seconds(publisher));
        shares[p] = verdict.share;
        restart |= verdict.changed || (verdict.stale && runner->type->forgets);
    }
    enter(publisher, ROUND_IDLE);
    const bool moves = shares[0] > 0 || shares[runner->filter.primaries - 1] > 0;
    return (!moves ||
            held_path_move(publisher->convolver, &runner->filter, runner->copy, shares)) &&
           !restart;
}

static bool has_waited(const Publisher* publisher)
{
    return stage_seconds(publisher) >= WAIT_S && convolver_ready(publisher->convolver);
}

bool publisher_end_tick(Publisher* publisher, Runner* runner)
{
    for (uint32_t p = 0; publisher->protect && p < runner->filter.primaries; ++p) {
        protection_end_tick(&publisher->protections[p]);
    }
    ++publisher->ticks;
    switch (publisher->stage) {
    case ROUND_IDLE:
        runner_begin_copy(runner);
        enter(publisher, ROUND_COPYING);
        return true;
    case ROUND_COPYING:
        if (runner_copy(runner)) {
            held_path_add(publisher->convolver, &runner->filter, -1, runner->copy);
            enter(publisher, ROUND_WAITING);
        }
        return true;
    case ROUND_WAITING:
        if (has_waited(publisher) && publisher->protect) {
            enter(publisher, ROUND_TRIAL);
            return true;
        }
        return !has_waited(publisher) || publish(publisher, runner);
    default:
        return stage_seconds(publisher) < TRIAL_S || publish(publisher, runner);
    }
}
