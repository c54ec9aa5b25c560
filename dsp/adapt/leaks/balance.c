#include "dsp/adapt/leaks/balance.h"

/* The limit at equal gains, -8 dB: a microphone is at most a third as far from its own source. */
static const float LIMIT = 0.15F;

/* In nepers per second: each end of the range is reached within a sentence, and lasts for many. */
static const float WIDENING = 5;
static const float NARROWING = 0.2F;
static const float EVEN = 1.4F; /* nepers, or 6 dB */

/* A player in unison does not keep the very phase of another for so long. */
static const float TWIN_LIKENESS = 0.95F;
static const double LIKENESS_S = 0.1;

static float likeness_of(const Geometry* geometry, BalanceSide a, BalanceSide b)
{
    RealLanes sums = {0};
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        for (int lane = 0; lane < LANES; ++lane) {
            sums.at[lane] += bin_correlation(&a.spectrum[g], &b.spectrum[g], lane);
        }
    }
    const float product = lanes_sum(&sums);
    return product / (a.energy + 1e-18F) * (product / (b.energy + 1e-18F));
}

void balance_follow(Balance* self, const Geometry* geometry, BalanceSide target, BalanceSide source)
{
    const float ratio = logf((target.level + 1e-18F) / (source.level + 1e-18F));
    self->low += (float)geometry->hop_s * (ratio < self->low ? -WIDENING : NARROWING);
    self->high += (float)geometry->hop_s * (ratio > self->high ? WIDENING : -NARROWING);
    self->likeness += (float)(geometry->hop_s / LIKENESS_S) *
                      (likeness_of(geometry, target, source) - self->likeness);
}

/* The middle of the range is the ratio of the microphones' gains, however loud either voice is. It
 * is too low while the target's own source has not been heard, and so it only raises the limit. */
float balance_limit(const Balance* self)
{
    return LIMIT * expf(fmaxf(0, (self->low + self->high) / 2));
}

bool balance_is_even(const Balance* self)
{
    return self->low > -EVEN && self->high < EVEN;
}

bool balance_is_twin(const Balance* self)
{
    return self->likeness > TWIN_LIKENESS;
}
