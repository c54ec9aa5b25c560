#include "dsp/output/divergence_guard.h"

/* A talker can cancel the echo, and then the right output is above the primary: but not by 1 dB,
 * and for a whole syllable. */
static const float LOUDER = 1.25F;
static const double SYLLABLE_S = 0.2;

void divergence_guard_watch(DivergenceGuard* self, const float d[TICK], const float y[TICK],
                            double rate)
{
    const float step = (float)(TICK / ((SYLLABLE_S + (double)self->patience_s) * rate));
    self->primary += step * (tick_product(d, d) - self->primary);
    /* Bounded, so that a wild sample is soon forgotten. */
    self->error = fminf(self->error + step * (tick_distance(d, y) - self->error),
                        LOUDER * LOUDER * self->primary);
    self->diverged = self->error > LOUDER * self->primary;
}
