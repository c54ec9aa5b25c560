/* Minimum statistics: whatever a band has not fallen under for a few seconds is noise. */
#include "dsp/output/suppress/noise_estimate.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum {
    SETTLING_HOPS = 12,          /* until the window is full and the mean has caught up */
    PERIOD_HOPS = 2 * HOPS_PER_S /* outlasts a breath group, or a sung note */
};

static const float MEAN_S = 0.06F;      /* fits into a gap between words */
static const float SETTLING_S = 0.012F; /* a fifth of the settling hops */
static const float SCATTER = 1.6F;      /* of a narrow band's mean, above its minimum */
static const float RISE_S = 1;          /* too slow to be heard as a step */
static const float ECHO_MARGIN = 10;    /* a rise within so many times the residual may be echo */

static const float AUDIBLE_ECHO = 2;       /* over the noise, in power */
static const float TURN_S = 1.5F;          /* outlasts a pause between sentences */
static const float PEAK_S = 2.5F;          /* and the echo is remembered across one */
static const float SHARE_OF_DEPTH = 0.35F; /* in dB, so that a depth of 40 reaches the least gain */
static const float LEAST_GAIN = 0.2F;      /* any lower, and the line sounds dead */
static const float FALL_DB_PER_S = 35;     /* done within the far end's first word */
static const float RETURN_DB_PER_S = 12;   /* a fade, not a gate */

NoiseEstimate noise_estimate_at_start(const CriticalBands* bands)
{
    NoiseEstimate self = {.gain = 1};
    for (uint32_t b = 0; b < BANDS; ++b) {
        self.lowest[0][b] = self.lowest[1][b] = FLT_MAX;
        self.bias[b] = 1 + SCATTER * sqrtf(bands->width[1] / greater(bands->width[b], 1));
    }
    return self;
}

/* Returns whether the mean can be trusted. A muted microphone says nothing about the room. */
static bool follow_mean(NoiseEstimate* self, const float error[BANDS])
{
    self->heard = sum_of_all(error) > NO_POWER ? self->heard + (self->heard < SETTLING_HOPS) : 0;
    const bool settled = self->heard == SETTLING_HOPS;
    for (uint32_t b = 0; b < BANDS; ++b) {
        self->mean[b] = followed(self->mean[b], error[b], settled ? MEAN_S : SETTLING_S);
    }
    return settled;
}

static void count_hop(NoiseEstimate* self)
{
    self->age = (self->age + 1) % PERIOD_HOPS;
    for (uint32_t b = 0; self->age == 0 && b < BANDS; ++b) {
        self->lowest[1][b] = self->lowest[0][b];
        self->lowest[0][b] = FLT_MAX;
    }
}

void noise_estimate_follow(NoiseEstimate* restrict self, const float error[BANDS],
                           const float residual[BANDS])
{
    if (!follow_mean(self, error)) {
        return;
    }
    for (uint32_t b = 0; b < BANDS; ++b) {
        const float level = self->bias[b] * self->mean[b];
        const float unexplained = greater(self->power[b], level - ECHO_MARGIN * residual[b]);
        self->lowest[0][b] = lesser(self->lowest[0][b], lesser(level, unexplained));
        const float lowest = lesser(self->lowest[0][b], self->lowest[1][b]);
        self->power[b] = lesser(lowest, followed(self->power[b], lowest, RISE_S));
    }
    count_hop(self);
}

static float per_hop(float db_per_s)
{
    return powf(10, db_per_s / (20 * HOPS_PER_S));
}

void noise_estimate_steer(NoiseEstimate* self, float echo, float depth)
{
    const float noise = sum_of_all(self->power) + NO_POWER;
    self->hold_s =
        echo > AUDIBLE_ECHO * noise ? TURN_S : greater(0, self->hold_s - 1.0F / HOPS_PER_S);
    self->peak = greater(echo, followed(self->peak, 0, PEAK_S));
    float target = 1;
    if (self->hold_s > 0) {
        /* A faint echo lowers the noise by no more than it stands above it. */
        const float least = greater(LEAST_GAIN, powf(depth, SHARE_OF_DEPTH));
        target = greater(least, sqrtf(noise / greater(noise, self->peak)));
    }
    self->gain = lesser(greater(target, self->gain / per_hop(FALL_DB_PER_S)),
                        self->gain * per_hop(RETURN_DB_PER_S));
}
