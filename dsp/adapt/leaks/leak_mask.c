#include "dsp/adapt/leaks/leak_mask.h"

#include "dsp/base/numbers.h"

static const double STEADY_S =
    0.1; /* a voice's pitch moves on in this time, and a note's does not */
static const float STEADIEST = 0.99F;
static const float UNSTEADY_EXCESS = 0.03F; /* c: even a voice is mistrusted far above the limit */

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
