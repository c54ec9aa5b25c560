/* The microphones take turns. Each is regressed on the others' voices, which are their outputs and
 * so no longer hold its own, with weights of one over its own output's power. Where that settles,
 * each voice is uncorrelated with every other at all lags, weighted by the other's power: these are
 * the estimating equations of separation by nonstationarity (Pham and Cardoso, "Blind separation of
 * instantaneous mixtures of nonstationary sources", 2001).
 *
 * Voices are unrelated, so a microphone's leaks can be fitted one after another. The time then goes
 * with their number, and not with its square. */
#include "dsp/offline/debleed/separation.h"

#include "dsp/offline/debleed/owners.h"
#include "dsp/offline/hindsight/presence.h"

/* What is done besides the fit. */
typedef struct {
    float doubt; /* the share of the bleed's power that is thought to be left in a voice */
    bool tests;  /* which leaks there are */
    bool splits; /* a path where it changes */
    bool follows;
    bool last;
} Round;

static const Round OPENING[] = {
    {0.3F, .tests = true},
    {0.06F, .follows = true},
    {0.012F, .tests = true, .splits = true, .follows = true},
    {0.003F, .splits = true, .follows = true},
};
static const Round FURTHER = {0.001F, .follows = true};
static const Round LAST = {0.001F, .last = true};

enum {
    OPENING_ROUNDS = sizeof OPENING / sizeof *OPENING,
    MOST_FURTHER_ROUNDS = 6,
};

static const double SETTLED = 0.01; /* fall of the voices' mean log power in a round */

/* Shares of the time. */
static const double OPENED = 0.65;
static const double FURTHER_SHARE = 0.25; /* of what is left */

/* One microphone's. */
typedef struct {
    Table* table;
    uint32_t into;
    Round round;
    const Subbands* left; /* its voice: what is left of it */
    bool weighed;         /* the problem's weights are those of `left` */
} Turn;

static void add(const Table* table, const Subbands* to, const Subbands* a, float factor,
                const Subbands* b)
{
    subbands_add(table->problem.work, to, a, factor, b, table->frames);
}

static void predict(const Turn* turn, uint32_t from)
{
    const Table* table = turn->table;
    leak_predict(table_leak(table, turn->into, from), &table->problem,
                 &table->microphones[from].voice);
}

static void subtract_leaks(const Turn* turn)
{
    const Table* table = turn->table;
    table_read(table, &table->microphones[turn->into], &table->heard);
    add(table, turn->left, &table->heard, 0, &table->heard);
    for (uint32_t from = 0; from < table->count; ++from) {
        if (table_leak(table, turn->into, from)->heard) {
            predict(turn, from);
            add(table, turn->left, turn->left, -1, &table->problem.estimate);
        }
    }
}

/* What a voice holds while it does not lead may be a remnant of the target's own. */
static Problem where_it_leads(const Table* table, uint32_t from)
{
    Problem problem = problem_low_bands(&table->problem);
    problem.learns = table->microphones[from].leads;
    return problem;
}

static void test_leak(Turn* turn, uint32_t from)
{
    Table* table = turn->table;
    const Problem led = where_it_leads(table, from);
    leak_set_heard(table_leak(table, turn->into, from), &table->arena, &table->problem,
                   table->frames, presence_test(&led, table->frames));
    predict(turn, from);
    turn->weighed = false;
}

static void fit_leak(Turn* turn, uint32_t from)
{
    Table* table = turn->table;
    const Problem* problem = &table->problem;
    TableLeak* leak = table_leak(table, turn->into, from);
    if (!turn->weighed) {
        problem_weigh(problem, table->frames, !leak_is_fitted(leak));
        turn->weighed = true;
    }
    if (turn->round.splits && leak_is_fitted(leak)) {
        leak_split(leak, &table->arena, problem);
    }
    leak_fit(leak, problem);
    if (turn->round.follows) {
        const Problem led = where_it_leads(table, from);
        leak_follow(leak, &led);
    }
    if (turn->round.last) {
        leak_track(leak, problem);
    }
}

/* The problem's target is the microphone without all its other leaks. */
static void learn_leak(Turn* turn, uint32_t from)
{
    const Table* table = turn->table;
    const Problem* problem = &table->problem;
    predict(turn, from);
    add(table, &problem->target, turn->left, 1, &problem->estimate);
    if (turn->round.tests) {
        test_leak(turn, from);
    }
    if (table_leak(table, turn->into, from)->heard) {
        fit_leak(turn, from);
    }
    add(table, turn->left, &problem->target, -1, &problem->estimate);
}

/* Returns the voice's mean log power. */
static double take_turn(Table* table, Census* census, uint32_t into, Round round)
{
    TableMicrophone* microphone = &table->microphones[into];
    Turn turn = {table, into, round, &microphone->voice, false};
    bool leaky = false;
    subtract_leaks(&turn);
    for (uint32_t from = 0; from < table->count && work_goes_on(table->problem.work); ++from) {
        const TableLeak* leak = table_leak(table, into, from);
        if (leak->heard || (round.tests && !leak->twins)) {
            learn_leak(&turn, from);
        }
        if (round.last) {
            census_add(census, table, into, from, turn.left);
        }
        leaky |= leak->heard;
    }
    if (round.last && leaky) {
        add(table, &table->problem.estimate, &table->heard, -1, turn.left);
        table_render(table, microphone);
    }
    return owners_revise(table, microphone, round.doubt);
}

static double go_round(Table* table, Census* census, Round round, double done)
{
    Work* work = table->problem.work;
    double sum = 0;
    for (uint32_t m = 0; m < table->count && work_goes_on(work); ++m) {
        sum += take_turn(table, census, m, round);
        work_advance(work, work->done + (done - work->done) / (table->count - m));
    }
    return sum / table->count;
}

/* Distant microphones leak back and forth, and take longer to settle. */
void separate(Table* table, Census* census, double done)
{
    Work* work = table->problem.work;
    const double from = work->done;
    owners_assign(table);
    double before = 0;
    double power = 0;
    for (uint32_t r = 0; r < OPENING_ROUNDS; ++r) {
        before = power;
        power = go_round(table, census, OPENING[r],
                         from + (done - from) * OPENED * (r + 1) / OPENING_ROUNDS);
    }
    for (uint32_t r = 0; r < MOST_FURTHER_ROUNDS && before - power > SETTLED; ++r) {
        before = power;
        power = go_round(table, census, FURTHER, work->done + (done - work->done) * FURTHER_SHARE);
    }
    go_round(table, census, LAST, done);
}
