#include "dsp/adapt/two_path/transfer_test.h"

/* Moments is in seconds of a signal as strong as the error. A talker correlates with a change by
 * chance, by about the root of CHANCE_S times the change's own evidence. PRIOR_S favours the held
 * path, and CARRIED is what counts of the last test's evidence for the part not yet adopted. */
static const double CHANCE_S = 0.0006;
static const double PRIOR_S = 0.004;
static const double CARRIED = 0.5;

/* A filter creeps when many times its change would explain a part of the error. A test that does
 * not show it counts little against it, since a talker may have hidden it. */
static const double CREEP_GAIN = 7;
static const double CREEP_FIT = 0.1;
static const double CREEP_S = 0.2;
static const double CREEP_DOUBT = 0.2;

void transfer_test_end_tick(TransferTest* test, double weight)
{
    test->present = moments_blend(1, test->present, weight, test->tick);
    test->tick = (Moments){0};
}

static double adopt(TransferTest* test, bool creeps)
{
    const Moments all = moments_blend(1, test->present, CARRIED, test->past);
    const double best = (all.cross - sqrt(CHANCE_S * all.square)) / (all.square + PRIOR_S);
    const double share = creeps ? 1 : best > 0 ? fmin(best, 1) : 0;
    const double rest = 1 - share;
    test->past = (Moments){rest * (all.cross - share * all.square), rest * rest * all.square, 0};
    return share;
}

Verdict transfer_test_conclude(TransferTest* test, double seconds)
{
    const Moments seen = test->present;
    const bool creeps = seen.cross > 0 && moments_explains(seen, CREEP_GAIN, CREEP_FIT);
    test->creeping_s = fmax(0, test->creeping_s + (creeps ? 1 : -CREEP_DOUBT) * seconds);
    const Verdict verdict = {.share = adopt(test, creeps && test->creeping_s > CREEP_S),
                             .astray = seen.square - 2 * seen.cross > seen.error, /* doubles it */
                             .creeps = test->creeping_s > CREEP_S};
    test->present = (Moments){0};
    return verdict;
}
