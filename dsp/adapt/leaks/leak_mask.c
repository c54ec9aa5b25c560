#include "dsp/adapt/leaks/leak_mask.h"

#include "dsp/base/numbers.h"

static const double STEADY_S =
    0.1; /* a voice's pitch moves on in this time, and a note's does not */
static const float STEADIEST = 0.99F;
static const float UNSTEADY_EXCESS = 0.03F; /* c: even a voice is mistrusted far above the limit */

/* The limit at equal gains, -8 dB: a microphone is at most a third as far from its own source. */
static const float LIMIT = 0.15F;

/* In nepers per second: each end of the range is reached within a sentence, and lasts a minute. */
static const float WIDENING = 5;
static const float NARROWING = 0.2F;

void steadiness_follow(Steadiness* restrict self, const Geometry* geometry,
                       const Spectra* restrict input)
{
    const float keep = (float)retention(geometry->hop_s, STEADY_S);
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        const ComplexLanes* a = &input->at[0][g];
        const ComplexLanes* b = &input->at[AGES - 1][g];
        ComplexLanes* sum = &self->products[g];
        float* power = self->powers.groups[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            sum->re[lane] = keep * sum->re[lane] + bin_correlation(a, b, lane);
            sum->im[lane] =
                keep * sum->im[lane] + a->im[lane] * b->re[lane] - a->re[lane] * b->im[lane];
            power[lane] = keep * power[lane] + (bin_power(a, lane) + bin_power(b, lane)) / 2;
            self->correlation[g].re[lane] = sum->re[lane] / (power[lane] + 1e-18F);
            self->correlation[g].im[lane] = sum->im[lane] / (power[lane] + 1e-18F);
        }
    }
}

void balance_follow(Balance* self, const Geometry* geometry, LeakEnd target, LeakEnd source)
{
    const float ratio =
        logf((target.dominance->input_sum + 1e-18F) / (source.dominance->input_sum + 1e-18F));
    self->low += (float)geometry->hop_s * (ratio < self->low ? -WIDENING : NARROWING);
    self->high += (float)geometry->hop_s * (ratio > self->high ? WIDENING : -NARROWING);
}

/* The middle of the range is the ratio of the microphones' gains, however loud either voice is. It
 * is too low while the target's own source has not been heard, and so it only raises the limit. */
float balance_limit(const Balance* self)
{
    return LIMIT * expf(fmaxf(0, (self->low + self->high) / 2));
}

void leak_mask(const Geometry* geometry, LeakEnd target, LeakEnd source, float limit,
               BandValues* restrict weights)
{
    for (uint32_t g = 0; g < geometry->groups; ++g) {
        const float* heard = target.dominance->input.groups[g].at;
        const float* sent = source.dominance->output.groups[g].at;
        const float* share = source.dominance->share.groups[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            const float product = bin_correlation(&target.steadiness->correlation[g],
                                                  &source.steadiness->correlation[g], lane);
            const float u = STEADIEST / 2 * (product + fabsf(product));
            const float excess = heard[lane] / (limit * sent[lane] + 1e-18F);
            const float steep = excess * excess * (excess * excess);
            weights->groups[g].at[lane] =
                share[lane] * (1 - u) / (1 - u + steep * (UNSTEADY_EXCESS * (1 - u) + u * u));
        }
    }
}
