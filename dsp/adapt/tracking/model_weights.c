#include "dsp/adapt/tracking/model_weights.h"

#include "dsp/base/numbers.h"

/* In log-likelihood. A talker who sings the echo's own note lends a wrong model about the first.
 * One that has not been in use for long must gain the second as well. */
static const double THRESHOLD = 17;
static const double NOVELTY = 10;
static const double USAGE_S = 10;

static const double LEAST_LEAD = -4.5; /* a weight of 1%, under which a model is left out */

ModelWeights model_weights_at_start(uint32_t count)
{
    ModelWeights self = {.count = count, .weights = {1}, .usage = {1}};
    for (uint32_t m = 1; m < count; ++m) {
        self.lead[m] = -THRESHOLD - NOVELTY;
    }
    return self;
}

void model_weights_hand_to(ModelWeights* self, uint32_t model)
{
    for (uint32_t m = 0; m < self->count; ++m) {
        self->lead[m] = m == model ? 0 : -THRESHOLD;
        self->weights[m] = m == model;
    }
}

void model_weights_update(ModelWeights* self, const double scores[], double seconds)
{
    double best = -(double)INFINITY;
    for (uint32_t m = 0; m < self->count; ++m) {
        self->lead[m] += scores[m];
        best = self->lead[m] > best ? self->lead[m] : best;
    }
    double sum = 0;
    for (uint32_t m = 0; m < self->count; ++m) {
        const double novelty = clamp(-(double)logf((float)self->usage[m] + 1e-30F), 0, NOVELTY);
        self->lead[m] = clamp(self->lead[m] - best, -THRESHOLD - novelty, 0);
        self->weights[m] = self->lead[m] > LEAST_LEAD ? (double)expf((float)self->lead[m]) : 0;
        sum += self->weights[m];
    }
    for (uint32_t m = 0; m < self->count; ++m) {
        self->weights[m] /= sum;
        self->usage[m] += seconds / USAGE_S * (self->weights[m] - self->usage[m]);
    }
}

double model_weights_mean(const ModelWeights* self, const double values[])
{
    double mean = 0;
    for (uint32_t m = 0; m < self->count; ++m) {
        mean += self->weights[m] > 0 ? self->weights[m] * values[m] : 0;
    }
    return mean;
}
