#include "dsp/base/comparison.h"

static const float NOISE_STEP = 0.5F; /* per hop: large, to catch a talker's first syllable */

void comparison_update(Comparison* self, const Stft* stft, const Span* tick, uint32_t primary)
{
    self->time = tick->time;
    stft_take(stft, (const float*[]){tick->primary[primary] + TICK}, 1, 0, &self->error);
    stft_take(stft, (const float*[]){tick->estimate[primary] + TICK}, 1, 0, &self->estimate);
    for (int g = 0; g < STFT_GROUPS; ++g) {
        group_add(&self->error.groups[g], -1, &self->estimate.groups[g]);
        float* noise = self->noise[g].at;
        for (int lane = 0; lane < LANES; ++lane) {
            noise[lane] += NOISE_STEP * (bin_power(&self->error.groups[g], lane) - noise[lane]);
        }
    }
}
