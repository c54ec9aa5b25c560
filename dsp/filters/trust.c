#include "dsp/filters/trust.h"

#include "dsp/bounds.h"
#include "dsp/numbers.h"

/* The error's level is its power over the echo's. The echo is what the held path estimates, plus a
 * share of what it would be if the primary were all echo, for when that path knows nothing yet. */
static const double RECENT_S = 0.0125; /* two pitch periods, and less than a syllable's onset */
static const double LASTING_S = 1;
static const double UNKNOWN_SHARE = 0.3;

/* The usual level falls faster than it rises, and so settles in the pauses of a talker. */
static const double RISE_DB_PER_S = 5;
static const double FALL_DB_PER_S = 20;
static const double LOWEST_USUAL = 1e-7;
static const double GOOD_USUAL = 0.1;
static const double TRUSTED_EXCESS = 8; /* over the usual level, up to which errors count in full */
static const double LEAST_SHARE =
    3e-3;                            /* of any error, so that a new echo makes the filter creep */
static const double OUTGROWN = 0.05; /* of the first usual level: 13 dB */

/* The echo has changed when a good held path's own estimate explains the error, which a talker's
 * voice does not do for long. It may also have changed while the primary was muted. */
static const double CHANGE_S = 0.3;
static const double CHANGE_FIT = 0.1;     /* share of the error that is explained */
static const double CHANGE_GAIN = 0.3;    /* multiple of the estimate that explains it */
static const double PLAIN_FIT = 0.4;      /* the same, for a path that is not good */
static const double GRACE_S = 1;          /* for a new start to mend a path that is not good */
static const double LEAST_ESTIMATE = 0.1; /* its share of the time, or of the power */
static const double LONG_MUTE_S = 0.25;

/* A change of volume is met by scaling the held path. A tone can pass for one, so the scaling stays
 * within what the next sound can undo. */
static const double LEAST_GAIN = 0.25;
static const double LATELY_S = 0.05; /* less than it takes to notice a change */

static const double REMEMBERED_S = 10; /* the default memory */
static const double DROWNED_SHARE = 0.125;
static const double DROWNED_S = 1.5; /* longer than a pause between sentences */

Trust trust_make(double rate)
{
    return (Trust){.tick_s = TICK / rate,
                   .smoothing = 1 - retention(1 / rate, RECENT_S),
                   .usual = 1,
                   .first_usual = 1};
}

static double error_level(const Trust* trust)
{
    const double gain = trust->lasting.primary / (trust->lasting.reference + TINY_POWER);
    const double unknown = UNKNOWN_SHARE * gain * trust->recent.reference;
    return (trust->error + TINY_POWER) / (trust->echo + unknown + TINY_POWER);
}

double trust_target(Trust* trust, double primary, double estimate, double reference_power)
{
    trust->tick_sums.primary += primary * primary;
    if (trust->tick_sums.primary == 0 && trust->muted_s > 0) {
        return estimate;
    }
    const double error = primary - estimate;
    trust->error += trust->smoothing * (error * error - trust->error);
    trust->echo += trust->smoothing * (estimate * estimate - trust->echo);
    trust->recent.primary += trust->smoothing * (primary * primary - trust->recent.primary);
    trust->recent.reference = reference_power;
    trust->tick_sums.reference += reference_power;
    evidence_note(&trust->tick_estimate, 1.0 / TICK, error, estimate);
    const double share = TRUSTED_EXCESS * trust->usual / error_level(trust);
    return share < 1 ? estimate + (share > LEAST_SHARE ? share : LEAST_SHARE) * error : primary;
}

/* The usual level falls only as far as the primary has been reduced: a primary that is merely quiet
 * proves nothing of the held path. */
static void follow_levels(Trust* trust)
{
    const double step = 1 - retention(trust->tick_s, LASTING_S);
    trust->lasting.primary += step * (trust->tick_sums.primary - trust->lasting.primary);
    trust->lasting.reference += step * (trust->tick_sums.reference - trust->lasting.reference);
    const bool falls =
        error_level(trust) <= trust->usual && trust->error <= trust->usual * trust->recent.primary;
    const double decibels = (falls ? -FALL_DB_PER_S : RISE_DB_PER_S) * trust->tick_s;
    trust->usual = clamp(trust->usual * pow(10, decibels / 10), LOWEST_USUAL, 1);
}

static void look_for_drowning(Trust* trust)
{
    const double step = 1 - retention(trust->tick_s, REMEMBERED_S);
    trust->remembered += step * (trust->recent.reference - trust->remembered);
    const bool drowned = trust->recent.reference < DROWNED_SHARE * trust->remembered;
    trust->drowned_s = drowned ? trust->drowned_s + trust->tick_s : 0;
}

static void gather(const Trust* trust, Evidence* evidence, double seconds)
{
    const double kept = retention(trust->tick_s, seconds);
    const double weight = (1 - kept) / (trust->error + trust->echo + TINY_POWER);
    *evidence = evidence_blend(kept, *evidence, weight, trust->tick_estimate);
}

static bool misfits(Evidence evidence, double fit)
{
    return evidence.square > LEAST_ESTIMATE && evidence_explains(evidence, CHANGE_GAIN, fit);
}

static void look_for_change(Trust* trust)
{
    gather(trust, &trust->estimate, CHANGE_S);
    gather(trust, &trust->lately, LATELY_S);
    trust->changed |= trust->muted_s > LONG_MUTE_S ||
                      (trust->usual < GOOD_USUAL && misfits(trust->estimate, CHANGE_FIT)) ||
                      (trust->age_s > GRACE_S && misfits(trust->estimate, PLAIN_FIT));
}

double trust_end_tick(Trust* trust)
{
    const bool muted = trust->tick_sums.primary == 0;
    if (!muted) {
        trust->age_s += trust->tick_s;
        follow_levels(trust);
        look_for_change(trust);
        look_for_drowning(trust);
    }
    trust->muted_s = muted ? trust->muted_s + trust->tick_s : 0;
    trust->tick_sums = (Powers){0};
    trust->tick_estimate = (Evidence){0};
    return muted ? 0 : trust->tick_s / (trust->error + TINY_POWER);
}

bool trust_is_drowned(const Trust* trust)
{
    return trust->drowned_s > DROWNED_S && trust->usual >= GOOD_USUAL;
}

bool trust_outgrows(Trust* trust)
{
    const bool outgrown = trust->usual < OUTGROWN * trust->first_usual;
    trust->first_usual = outgrown ? trust->usual : trust->first_usual;
    return outgrown;
}

double trust_best_gain(const Trust* trust)
{
    const Evidence lately = trust->lately;
    const double gain = misfits(lately, PLAIN_FIT) ? 1 + lately.cross / lately.square : 1;
    return gain > LEAST_GAIN ? gain : 1;
}
