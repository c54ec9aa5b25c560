#include "dsp/adapt/two_path/transfer.h"

#include "dsp/adapt/two_path/foreground.h"

/* The wait lets the convolver finish its fade. It also parts the test from the sound that the copy
 * has learned from: over less, a filter predicts a talker's vowel and seems to do good. */
static const double WAIT_S = 0.025;
static const double TEST_S = 0.04;
static const double TEST_HZ = 6000;    /* more frames than this tell little more about audio */
static const double HEARD_SHARE = 0.2; /* of a copy, which chance seldom gets adopted */

Transfer transfer_make(Convolver* convolver, double rate, bool protect)
{
    return (Transfer){.convolver = convolver,
                      .rate = rate,
                      .protect = protect,
                      .stride = (uint32_t)(rate / TEST_HZ),
                      .limiters = {error_limiter_make(rate), error_limiter_make(rate)}};
}

void transfer_watch(Transfer* transfer, const Runner* runner, const Span* span, uint32_t n,
                    Frame* frame)
{
    const Filter* filter = &runner->filter;
    const bool witness =
        transfer->stage == ROUND_TESTING && (span->time + n) % transfer->stride == 0;
    for (uint32_t p = 0; p < filter->primaries; ++p) {
        const double primary = (double)span->primary[p][n];
        const double estimate = (double)span->estimate[p][n];
        frame->desired[p] = transfer->protect
                                ? error_limiter_target(&transfer->limiters[p], primary, estimate,
                                                       frame->energy / filter->size)
                                : primary;
        if (witness) {
            const double change = filter->algebra->dot(runner->copy[p], frame->x, filter->size);
            moments_note(&transfer->tests[p].tick, (double)transfer->stride / TICK,
                         primary - estimate, change);
        }
    }
}

static void enter(Transfer* transfer, RoundStage stage)
{
    transfer->stage = stage;
    transfer->ticks = 0;
}

static double stage_seconds(const Transfer* transfer)
{
    return transfer->ticks * TICK / transfer->rate;
}

/* A gradient form has no memory to be rid of, but it is slow to undo a wrong step by itself. */
static Move decide(Transfer* transfer, Runner* runner, uint32_t p, RoundResult* result)
{
    Filter* filter = &runner->filter;
    ErrorLimiter* limiter = &transfer->limiters[p];
    const Verdict verdict = transfer_test_conclude(&transfer->tests[p], stage_seconds(transfer));
    result->heard |= verdict.creeps || verdict.share > HEARD_SHARE;
    result->lost |= limiter->changed || error_limiter_is_drowned(limiter) || verdict.creeps;
    if (runner->type->forgets) {
        result->outgrown |= error_limiter_outgrows(limiter);
    } else if (verdict.astray) {
        filter->algebra->add_scaled(filter->weights[p], verdict.share - 1, runner->copy[p],
                                    filter->size);
    }
    const double gain = limiter->changed ? error_limiter_best_gain(limiter) : 1;
    return (Move){gain, gain == 1 ? verdict.share : 0};
}

static RoundResult publish(Transfer* transfer, Runner* runner)
{
    RoundResult result = {0};
    Move moves[MAX_CHANNELS] = {0};
    bool moved = false;
    for (uint32_t p = 0; p < runner->filter.primaries; ++p) {
        moves[p] = transfer->protect ? decide(transfer, runner, p, &result) : (Move){1, 1};
        moved |= moves[p].gain != 1 || moves[p].share > 0;
    }
    if (moved && !foreground_move(transfer->convolver, &runner->filter, runner->copy, moves)) {
        result.lost = true;
    }
    enter(transfer, ROUND_IDLE);
    return result;
}

/* Returns true when it is time to publish. */
static bool advance_round(Transfer* transfer, Runner* runner)
{
    ++transfer->ticks;
    if (transfer->stage == ROUND_IDLE) {
        runner_begin_copy(runner);
        enter(transfer, ROUND_COPYING);
    } else if (transfer->stage == ROUND_COPYING && runner_copy(runner)) {
        foreground_add(transfer->convolver, &runner->filter, -1, runner->copy);
        enter(transfer, ROUND_WAITING);
    } else if (transfer->stage == ROUND_WAITING && stage_seconds(transfer) >= WAIT_S &&
               convolver_ready(transfer->convolver)) {
        enter(transfer, ROUND_TESTING);
        return !transfer->protect;
    }
    return transfer->stage == ROUND_TESTING && stage_seconds(transfer) >= TEST_S;
}

RoundResult transfer_end_tick(Transfer* transfer, Runner* runner)
{
    for (uint32_t p = 0; transfer->protect && p < runner->filter.primaries; ++p) {
        transfer_test_end_tick(&transfer->tests[p], error_limiter_end_tick(&transfer->limiters[p]));
    }
    return advance_round(transfer, runner) ? publish(transfer, runner) : (RoundResult){0};
}
