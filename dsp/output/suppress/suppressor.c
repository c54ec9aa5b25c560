/*   excess = synthesis of (1 - gain) E + comfort noise
 *
 * Synthesising what goes, not what stays, keeps the transform's rounding out of untouched sound. */
#include "dsp/output/suppress/suppressor.h"

#include "dsp/base/numbers.h"

#include <string.h>

/* Of a bin whose parts are both uniform over the 16-bit integers. */
static const float RANDOM_POWER = 2 * 32768.0F * 32768.0F / 3;

static uint32_t hop_at(double rate)
{
    return (uint32_t)(rate / HOPS_PER_S);
}

uint32_t suppressor_latency(double rate)
{
    return SYNTHESIS_HOPS * hop_at(rate);
}

Suppressor suppressor_make(Arena* arena, double rate, uint32_t references)
{
    const LowDelayStft stft = low_delay_stft_make(arena, hop_at(rate));
    const uint32_t bins = stft.size / 2 + 1;
    Suppressor self = {
        .stft = stft,
        .bands = critical_bands_make(rate, stft.size),
        .references = references,
        .error = history_make(arena, ANALYSIS_HOPS * stft.hop),
        .estimate = history_make(arena, ANALYSIS_HOPS * stft.hop),
        .error_bins = ARENA_NEW(arena, Complex, bins),
        .estimate_bins = ARENA_NEW(arena, Complex, bins),
        .loss = ARENA_NEW(arena, float, bins),
        .fill = ARENA_NEW(arena, float, bins),
        .out = ARENA_NEW(arena, float, SYNTHESIS_HOPS* stft.hop),
    };
    for (uint32_t r = 0; r < references; ++r) {
        self.reference[r] = history_make(arena, ANALYSIS_HOPS * stft.hop);
    }
    return self;
}

void suppressor_restart(Suppressor* self, uint32_t seed)
{
    mask_restart(&self->mask, &self->bands);
    for (uint32_t r = 0; r < self->references; ++r) {
        history_clear(&self->reference[r]);
    }
    history_clear(&self->error);
    history_clear(&self->estimate);
    memset(self->out, 0, SYNTHESIS_HOPS * sizeof(float) * self->stft.hop);
    self->phase = 0;
    self->random = seed;
}

static void spread_mask(Suppressor* self)
{
    float loss[BANDS];
    float fill[BANDS];
    const float unit = RANDOM_POWER * self->stft.noise_gain;
    for (uint32_t b = 0; b < BANDS; ++b) {
        loss[b] = 1 - self->mask.gain[b];
        fill[b] = sqrtf(self->mask.fill[b] / (unit * greater(self->bands.width[b], 1)));
    }
    critical_bands_spread(&self->bands, loss, self->loss);
    critical_bands_spread(&self->bands, fill, self->fill);
}

/* The top bits of Knuth's linear congruential generator. */
static Complex random_bin(uint64_t* state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (Complex){(int16_t)(*state >> 48), (int16_t)(*state >> 32)};
}

static void keep_excess(Suppressor* self)
{
    Complex* bins = self->error_bins;
    for (uint32_t k = 0; k <= self->stft.size / 2; ++k) {
        const Complex noise = random_bin(&self->random);
        bins[k] = (Complex){self->loss[k] * bins[k].re + self->fill[k] * noise.re,
                            self->loss[k] * bins[k].im + self->fill[k] * noise.im};
    }
}

static void end_hop(Suppressor* self, const SuppressorInput* input)
{
    low_delay_stft_analyse(&self->stft, history_end(&self->error), self->error_bins);
    low_delay_stft_analyse(&self->stft, history_end(&self->estimate), self->estimate_bins);
    BandPowers powers = critical_bands_measure(&self->bands, self->error_bins, self->estimate_bins);
    for (uint32_t r = 0; r < self->references; ++r) {
        low_delay_stft_analyse(&self->stft, history_end(&self->reference[r]), self->estimate_bins);
        critical_bands_add_power(&self->bands, self->estimate_bins, powers.reference);
    }
    mask_update(&self->mask, &powers, input->path_change, input->depth);
    spread_mask(self);
    keep_excess(self);
    low_delay_stft_synthesise(&self->stft, self->error_bins, self->out);
}

void suppressor_process(Suppressor* self, const SuppressorInput* input, uint32_t frames,
                        float* excess)
{
    for (uint32_t done = 0; done < frames;) {
        const uint32_t count = min_u32(frames - done, self->stft.hop - self->phase);
        history_write(&self->error, input->error + done, count);
        history_write(&self->estimate, input->estimate + done, count);
        for (uint32_t r = 0; r < self->references; ++r) {
            history_write(&self->reference[r], input->references[r] + done, count);
        }
        memcpy(excess + done, self->out + self->phase, count * sizeof(float));
        done += count;
        self->phase += count;
        if (self->phase == self->stft.hop) {
            self->phase = 0;
            end_hop(self, input);
        }
    }
}

bool suppressor_has_found_echo(const Suppressor* self)
{
    return self->mask.delay.proof > 0;
}
