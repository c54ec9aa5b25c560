#include "dsp/filters/protection.h"

#include "dsp/numbers.h"

static const double TINY = 1e-20; /* a power far below any signal */

/* The error's level is its power over the echo's. The echo is what the held path estimates, plus a
 * share of what it would be if the primary were all echo, for when that path knows nothing yet. */
static const double RECENT_S = 0.0125; /* two pitch periods, and less than a syllable's onset */
static const double POWERS_S = 1;
static const double UNKNOWN_SHARE = 0.3;

/* The usual level falls faster than it rises, and so settles in the pauses of a talker. */
static const double RISE_DB_PER_S = 5;
static const double FALL_DB_PER_S = 20;
static const double LOWEST_USUAL = 1e-7;
static const double TRUSTED_EXCESS = 8; /* over the usual level, up to which errors count in full */

/* The echo has changed when a good held path's own estimate explains the error, which a talker's
 * voice does not do for long. It may also have changed while the primary was muted. */
static const double CHANGE_S = 0.3;
static const double CHANGE_FIT = 0.1;  /* share of the error that is explained */
static const double CHANGE_GAIN = 0.3; /* multiple of the estimate that explains it */
static const double GOOD_USUAL = 0.1;
static const double LEAST_ESTIMATE = 0.1; /* its share of the time, or of the power */
static const double LONG_MUTE_S = 0.25;

/* Evidence is in seconds of a signal as strong as the error. A talker correlates with a change by
 * chance, by about the root of CHANCE_S times the change's own evidence. PRIOR_S favours the held
 * path, and CARRIED is what counts of the last trial's evidence for the part not yet adopted. */
static const double CHANCE_S = 0.0006;
static const double PRIOR_S = 0.004;
static const double CARRIED = 0.5;

/* The filter creeps when many times its change would explain much of the error, trial on trial. */
static const double CREEP_GAIN = 7;
static const double CREEP_FIT = 0.3;
static const double CREEP_S = 0.3;

/* A far louder past drowns the present. That matters while the held path is not good. */
static const double REMEMBERED_S = 10;
static const double DROWNED_SHARE = 0.125;
static const double DROWNED_S = 1.5; /* longer than a pause between sentences */

Protection protection_make(double rate)
{
    return (Protection){
        .tick_s = TICK / rate, .smoothing = 1 - retention(1 / rate, RECENT_S), .usual = 1};
}

static void note(Evidence* evidence, double weight, double error, double signal)
{
    evidence->cross += weight * error * signal;
    evidence->square += weight * signal * signal;
    evidence->error += weight * error * error;
}

static Evidence blend(double a, Evidence first, double b, Evidence second)
{
    return (Evidence){a * first.cross + b * second.cross, a * first.square + b * second.square,
                      a * first.error + b * second.error};
}

/* Whether the best multiple of u is above `gain` in size, and explains more than `fit` of e. */
static bool explains(Evidence evidence, double gain, double fit)
{
    return fabs(evidence.cross) > gain * evidence.square &&
           evidence.cross * evidence.cross > fit * evidence.square * evidence.error;
}

static double error_level(const Protection* protection)
{
    const double gain = protection->powers.primary / (protection->powers.reference + TINY);
    return (protection->error + TINY) /
           (protection->echo + UNKNOWN_SHARE * gain * protection->reference + TINY);
}

double protection_target(Protection* protection, double primary, double estimate,
                         double reference_power)
{
    protection->tick_powers.primary += primary * primary;
    if (protection->tick_powers.primary == 0 && protection->muted_s > 0) {
        return estimate;
    }
    const double error = primary - estimate;
    protection->error += protection->smoothing * (error * error - protection->error);
    protection->echo += protection->smoothing * (estimate * estimate - protection->echo);
    protection->reference = reference_power;
    protection->tick_powers.reference += reference_power;
    note(&protection->tick_estimate, 1.0 / TICK, error, estimate);
    const double trust = TRUSTED_EXCESS * protection->usual / error_level(protection);
    return trust < 1 ? estimate + trust * error : primary;
}

void protection_witness(Protection* protection, double error, double change, double share)
{
    note(&protection->tick_trial, share, error, change);
}

static void follow_levels(Protection* protection)
{
    const double step = 1 - retention(protection->tick_s, POWERS_S);
    protection->powers.primary +=
        step * (protection->tick_powers.primary - protection->powers.primary);
    protection->powers.reference +=
        step * (protection->tick_powers.reference - protection->powers.reference);
    const double slope =
        error_level(protection) > protection->usual ? RISE_DB_PER_S : -FALL_DB_PER_S;
    protection->usual =
        clamp(protection->usual * pow(10, slope * protection->tick_s / 10), LOWEST_USUAL, 1);
}

static void look_for_drowning(Protection* protection)
{
    const double step = 1 - retention(protection->tick_s, REMEMBERED_S);
    protection->remembered += step * (protection->reference - protection->remembered);
    const bool drowned = protection->reference < DROWNED_SHARE * protection->remembered;
    protection->drowned_s = drowned ? protection->drowned_s + protection->tick_s : 0;
}

static void look_for_change(Protection* protection)
{
    const double kept = retention(protection->tick_s, CHANGE_S);
    const double weight = (1 - kept) / (protection->error + protection->echo + TINY);
    protection->estimate = blend(kept, protection->estimate, weight, protection->tick_estimate);
    protection->changed |=
        protection->muted_s > LONG_MUTE_S ||
        (protection->usual < GOOD_USUAL && protection->estimate.square > LEAST_ESTIMATE &&
         explains(protection->estimate, CHANGE_GAIN, CHANGE_FIT));
}

/* A tick of the trial counts in inverse proportion to the error's power, so pauses decide it. */
void protection_end_tick(Protection* protection)
{
    if (protection->tick_powers.primary > 0) {
        protection->trial =
            blend(1, protection->trial, protection->tick_s / (protection->error + TINY),
                  protection->tick_trial);
        follow_levels(protection);
        look_for_change(protection);
        look_for_drowning(protection);
        protection->muted_s = 0;
    } else {
        protection->muted_s += protection->tick_s;
    }
    protection->tick_powers = (Powers){0};
    protection->tick_estimate = protection->tick_trial = (Evidence){0};
}

Verdict protection_judge(Protection* protection, double seconds)
{
    const bool creeps =
        protection->trial.cross > 0 && explains(protection->trial, CREEP_GAIN, CREEP_FIT);
    protection->creeping_s = fmax(0, protection->creeping_s + (creeps ? seconds : -seconds));

    const Evidence all = blend(1, protection->trial, CARRIED, protection->past);
    const double best = (all.cross - sqrt(CHANCE_S * all.square)) / (all.square + PRIOR_S);
    const double share = best > 0 ? fmin(best, 1) : 0;
    const double rest = 1 - share;
    protection->past =
        (Evidence){rest * (all.cross - share * all.square), rest * rest * all.square, 0};
    protection->trial = (Evidence){0};
    const bool drowned = protection->drowned_s > DROWNED_S && protection->usual >= GOOD_USUAL;
    return (Verdict){share, protection->changed, drowned || protection->creeping_s > CREEP_S};
}
