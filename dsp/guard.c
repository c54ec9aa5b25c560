#include "dsp/guard.h"

#include "dsp/numbers.h"

static const struct {
    double seconds;
    float excess; /* of the error's energy over the primary's */
} WINDOWS[GUARD_WINDOWS] = {{0.002, 100}, {0.03, 4}, {0.25, 1.25F}, {3, 1.04F}};

void guard_watch(Guard* guard, float primary, float error, double rate)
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
    const bool helpful = guard->error[1] < guard->primary[1];
    guard->tripped = harmful || (primary == 0 && error > 0) || (guard->tripped && !helpful);
}
