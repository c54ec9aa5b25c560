#include "dsp/filters/trial.h"

/* Evidence is in seconds of a signal as strong as the error. A talker correlates with a change by
 * chance, by about the root of CHANCE_S times the change's own evidence. PRIOR_S favours the held
 * path, and CARRIED is what counts of the last trial's evidence for the part not yet adopted. */
static const double CHANCE_S = 0.0006;
static const double PRIOR_S = 0.004;
static const double CARRIED = 0.5;

/* A filter creeps when many times its change would explain a part of the error. A trial that does
 * not show it counts little against it, since a talker may have hidden it. */
static const double CREEP_GAIN = 7;
static const double CREEP_FIT = 0.1;
static const double CREEP_S = 0.2;
static const double CREEP_DOUBT = 0.2;

void trial_end_tick(Trial* trial, double weight)
{
    trial->present = evidence_blend(1, trial->present, weight, trial->tick);
    trial->tick = (Evidence){0};
}

static double adopt(Trial* trial, bool creeps)
{
    const Evidence all = evidence_blend(1, trial->present, CARRIED, trial->past);
    const double best = (all.cross - sqrt(CHANCE_S * all.square)) / (all.square + PRIOR_S);
    const double share = creeps ? 1 : best > 0 ? fmin(best, 1) : 0;
    const double rest = 1 - share;
    trial->past = (Evidence){rest * (all.cross - share * all.square), rest * rest * all.square, 0};
    return share;
}

Verdict trial_judge(Trial* trial, double seconds)
{
    const Evidence seen = trial->present;
    const bool creeps = seen.cross > 0 && evidence_explains(seen, CREEP_GAIN, CREEP_FIT);
    trial->creeping_s = fmax(0, trial->creeping_s + (creeps ? 1 : -CREEP_DOUBT) * seconds);
    const Verdict verdict = {.share = adopt(trial, creeps && trial->creeping_s > CREEP_S),
                             .astray = seen.square - 2 * seen.cross > seen.error, /* doubles it */
                             .creeps = trial->creeping_s > CREEP_S};
    trial->present = (Evidence){0};
    return verdict;
}
