#include "dsp/adapt/mains/phasing.h"

void phasing_add(Phasing* self, const Harmonics* heard, const Harmonics* hum)
{
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        const double complex x = heard->at[k];
        const double complex w = hum->at[k];
        self->sum.at[k] += conj(x) * w / (power_of(x) + power_of(w) + 1e-24);
    }
    ++self->cycles;
}

double phasing_angle(const Phasing* self, const CycleBank* bank)
{
    const float* correlation = cycle_bank_render(bank, &self->sum);
    uint32_t best = 0;
    for (uint32_t point = 1; point < CYCLE_POINTS; ++point) {
        best = correlation[point] > correlation[best] ? point : best;
    }
    return 2 * M_PI * best / CYCLE_POINTS;
}
