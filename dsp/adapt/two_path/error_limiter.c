#include "dsp/adapt/two_path/error_limiter.h"

#include "dsp/base/bounds.h"
#include "dsp/base/numbers.h"

/* The error's level is its power over the echo's. The echo is what the foreground filter estimates,
 * plus a share of what it would be if the primary were all echo, for when that path knows nothing
 * yet. */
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

/* The echo has changed when a good foreground filter's own estimate explains the error, which a
 * talker's voice does not do for long. It may also have changed while the primary was muted. */
static const double CHANGE_S = 0.3;
static const double CHANGE_FIT = 0.1;     /* share of the error that is explained */
static const double CHANGE_GAIN = 0.3;    /* multiple of the estimate that explains it */
static const double PLAIN_FIT = 0.4;      /* the same, for a path that is not good */
static const double GRACE_S = 1;          /* for a new start to mend a path that is not good */
static const double LEAST_ESTIMATE = 0.1; /* its share of the time, or of the power */
static const double LONG_MUTE_S = 0.25;

/* A change of volume is met by scaling the foreground filter. A tone can pass for one, so the
 * scaling stays within what the next sound can undo. */
static const double LEAST_GAIN = 0.25;
static const double LATELY_S = 0.05; /* less than it takes to notice a change */

static const double REMEMBERED_S = 10; /* the default memory */
static const double DROWNED_SHARE = 0.125;
static const double DROWNED_S = 1.5; /* longer than a pause between sentences */

ErrorLimiter error_limiter_make(double rate)
{
    return (ErrorLimiter){.tick_s = TICK / rate,
                          .smoothing = 1 - retention(1 / rate, RECENT_S),
                          .usual = 1,
                          .first_usual = 1};
}

static double error_level(const ErrorLimiter* limiter)
{
    const double gain = limiter->lasting.primary / (limiter->lasting.reference + TINY_POWER);
    const double unknown = UNKNOWN_SHARE * gain * limiter->recent.reference;
    return (limiter->error + TINY_POWER) / (limiter->echo + unknown + TINY_POWER);
}

double error_limiter_target(ErrorLimiter* limiter, double primary, double estimate,
                            double reference_power)
{
    limiter->tick_sums.primary += primary * primary;
    if (limiter->tick_sums.primary == 0 && limiter->muted_s > 0) {
        return estimate;
    }
    const double error = primary - estimate;
    limiter->error += limiter->smoothing * (error * error - limiter->error);
    limiter->echo += limiter->smoothing * (estimate * estimate - limiter->echo);
    limiter->recent.primary += limiter->smoothing * (primary * primary - limiter->recent.primary);
    limiter->recent.reference = reference_power;
    limiter->tick_sums.reference += reference_power;
    moments_note(&limiter->tick_estimate, 1.0 / TICK, error, estimate);
    const double share = TRUSTED_EXCESS * limiter->usual / error_level(limiter);
    return share < 1 ? estimate + (share > LEAST_SHARE ? share : LEAST_SHARE) * error : primary;
}

/* The usual level falls only as far as the primary has been reduced: a primary that is merely quiet
 * proves nothing of the foreground filter. */
static void follow_levels(ErrorLimiter* limiter)
{
    const double step = 1 - retention(limiter->tick_s, LASTING_S);
    limiter->lasting.primary += step * (limiter->tick_sums.primary - limiter->lasting.primary);
    limiter->lasting.reference +=
        step * (limiter->tick_sums.reference - limiter->lasting.reference);
    const bool falls = error_level(limiter) <= limiter->usual &&
                       limiter->error <= limiter->usual * limiter->recent.primary;
    const double decibels = (falls ? -FALL_DB_PER_S : RISE_DB_PER_S) * limiter->tick_s;
    limiter->usual = clamp(limiter->usual * pow(10, decibels / 10), LOWEST_USUAL, 1);
}

static void look_for_drowning(ErrorLimiter* limiter)
{
    const double step = 1 - retention(limiter->tick_s, REMEMBERED_S);
    limiter->remembered += step * (limiter->recent.reference - limiter->remembered);
    const bool drowned = limiter->recent.reference < DROWNED_SHARE * limiter->remembered;
    limiter->drowned_s = drowned ? limiter->drowned_s + limiter->tick_s : 0;
}

static void gather(const ErrorLimiter* limiter, Moments* moments, double seconds)
{
    const double kept = retention(limiter->tick_s, seconds);
    const double weight = (1 - kept) / (limiter->error + limiter->echo + TINY_POWER);
    *moments = moments_blend(kept, *moments, weight, limiter->tick_estimate);
}

static bool misfits(Moments moments, double fit)
{
    return moments.square > LEAST_ESTIMATE && moments_explains(moments, CHANGE_GAIN, fit);
}

static void look_for_change(ErrorLimiter* limiter)
{
    gather(limiter, &limiter->estimate, CHANGE_S);
    gather(limiter, &limiter->lately, LATELY_S);
    limiter->changed |= limiter->muted_s > LONG_MUTE_S ||
                        (limiter->usual < GOOD_USUAL && misfits(limiter->estimate, CHANGE_FIT)) ||
                        (limiter->age_s > GRACE_S && misfits(limiter->estimate, PLAIN_FIT));
}

double error_limiter_end_tick(ErrorLimiter* limiter)
{
    const bool muted = limiter->tick_sums.primary == 0;
    if (!muted) {
        limiter->age_s += limiter->tick_s;
        follow_levels(limiter);
        look_for_change(limiter);
        look_for_drowning(limiter);
    }
    limiter->muted_s = muted ? limiter->muted_s + limiter->tick_s : 0;
    limiter->tick_sums = (InputPowers){0};
    limiter->tick_estimate = (Moments){0};
    return muted ? 0 : limiter->tick_s / (limiter->error + TINY_POWER);
}

bool error_limiter_is_drowned(const ErrorLimiter* limiter)
{
    return limiter->drowned_s > DROWNED_S && limiter->usual >= GOOD_USUAL;
}

bool error_limiter_outgrows(ErrorLimiter* limiter)
{
    const bool outgrown = limiter->usual < OUTGROWN * limiter->first_usual;
    limiter->first_usual = outgrown ? limiter->usual : limiter->first_usual;
    return outgrown;
}

double error_limiter_best_gain(const ErrorLimiter* limiter)
{
    const Moments lately = limiter->lately;
    const double gain = misfits(lately, PLAIN_FIT) ? 1 + lately.cross / lately.square : 1;
    return gain > LEAST_GAIN ? gain : 1;
}
