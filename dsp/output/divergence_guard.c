#include "dsp/output/divergence_guard.h"

#include "dsp/base/numbers.h"

static const struct {
    double seconds;
    float excess; /* of the error's energy over the primary's */
} WINDOWS[GUARD_WINDOWS] = {{0.002, 100}, {0.03, 4}, {0.25, 1.25F}};

/* A loud past hides the present from the windows, so the excess is also averaged in decibels. An
 * estimate with no record of doing good is allowed very little. */
static const double LIFT_S = 0.03;
static const double RECORD_S = 1;
static const float GOOD_RECORD_DB = -1;
static const float PROVEN_LIFT_DB = 5;
static const float UNPROVEN_LIFT_DB = 1;
static const float IDLE_DB = 0.1F; /* an estimate that does less than this leaves no record */

static const float CLEAR_HELP_DB = -10; /* which ends any suspicion at once */
static const float CLEAR_HARM_DB = 15;

static bool lifts(DivergenceGuard* guard, double rate)
{
    const float ratio = (guard->error[0] + 1e-20F) / (guard->primary[0] + 1e-20F);
    const float level = clampf((float)(10 * log10((double)ratio)), CLEAR_HELP_DB, CLEAR_HARM_DB);
    guard->lift += (float)(TICK / (TICK + rate * LIFT_S)) * (level - guard->lift);
    if (level <= CLEAR_HELP_DB) {
        guard->lift = fminf(guard->lift, 0);
    }
    if (fabsf(level) > IDLE_DB) {
        guard->record += (float)(TICK / (TICK + rate * RECORD_S)) * (level - guard->record);
    }
    return guard->lift > (guard->record < GOOD_RECORD_DB ? PROVEN_LIFT_DB : UNPROVEN_LIFT_DB);
}

void divergence_guard_watch(DivergenceGuard* guard, float primary, float error, double rate)
{
    bool harmful = false;
    for (int i = 0; i < GUARD_WINDOWS; ++i) {
        const float step = (float)(TICK / (TICK + rate * WINDOWS[i].seconds));
        /* An excess counts up to a limit, so that it is forgotten soon after it ends. */
        const float limit = 1.5F * WINDOWS[i].excess;
        guard->primary[i] += step * (primary - guard->primary[i]);
        guard->error[i] += step * (error - guard->error[i]);
        guard->error[i] = fminf(guard->error[i], limit * guard->primary[i]);
        harmful |= guard->error[i] > WINDOWS[i].excess * guard->primary[i];
    }
    harmful |= lifts(guard, rate);
    const bool helpful = guard->error[1] < guard->primary[1];
    guard->tripped = harmful || (primary == 0 && error > 0) || (guard->tripped && !helpful);
}
