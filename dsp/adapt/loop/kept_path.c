#include "dsp/adapt/loop/kept_path.h"

#include <string.h>

/* Of the transform that finds the peak. Its bins are about as wide as a room's resonances. */
static const double RESOLUTION_HZ = 6;

/* No room has a path beyond this, either way, and the fader could not hold its scale. */
static const double WILDEST_ENERGY = 1e12;

/* Less than this share of the old gain is what two places in a room may have in common. */
static const double LEAST_RETURN = 0.5;
static const double RETURN_DEVIATIONS = 7;

static uint32_t transform_size(double rate)
{
    return min_u32(FFT_MAX_SIZE, nearest_power_of_two(rate / RESOLUTION_HZ));
}

KeptPath kept_path_make(Arena* arena, const Layout* layout, uint32_t capacity, const Stft* stft,
                        Isa isa)
{
    return (KeptPath){.taps = ARENA_NEW(arena, float, capacity),
                      .size = transform_size(layout->rate),
                      .spectrum = spectrum_make(arena, transform_size(layout->rate), isa),
                      .convolver = convolver_new(arena, layout, capacity, isa),
                      .estimate = history_make(arena, 2 * stft->hop)};
}

/* Taps that are folded onto a shorter transform give exact samples of their response. */
static void measure(KeptPath* self)
{
    float* folded = self->spectrum.samples;
    memset(folded, 0, self->size * sizeof(float));
    for (uint32_t start = 0; start < self->length; start += self->size) {
        const uint32_t count = min_u32(self->size, self->length - start);
        for (uint32_t k = 0; k < count; ++k) {
            folded[k] += self->taps[start + k];
        }
    }
    fft_forward(self->size, folded, self->spectrum.bins);
    float most = 0;
    float sum = 0;
    for (uint32_t k = 0; k < self->size / 2; ++k) {
        const Complex bin = self->spectrum.bins[k];
        const float power = bin.re * bin.re + bin.im * bin.im;
        most = power > most ? power : most;
        sum += power;
    }
    self->peak = sqrt((double)most);
    self->energy = 2 * (double)sum / self->size;
}

void kept_path_store(KeptPath* self, const float* taps, uint32_t length, double gain)
{
    for (uint32_t k = 0; k < length; ++k) {
        self->taps[k] = (float)gain * taps[k];
    }
    self->length = length;
    self->watching = false;
    ++self->serial;
    measure(self);
    if (!(self->energy > 1 / WILDEST_ENERGY && self->energy < WILDEST_ENERGY)) {
        self->length = 0;
        self->peak = self->energy = 0;
    }
}

void kept_path_publish(const KeptPath* self, Convolver* to, double gain)
{
    float* draft = convolver_draft(to, 0, 0);
    memcpy(draft, self->taps, self->length * sizeof(float));
    scale_floats(draft, self->length, (float)gain);
    convolver_publish(to, self->length);
    convolver_realign(to);
}

void kept_path_run(KeptPath* self, const Span* tick)
{
    if (!self->watching) {
        kept_path_publish(self, self->convolver, 1);
        history_clear(&self->estimate);
        self->fader = fader_at(0);
        self->watching = true;
    }
    float estimate[TICK];
    convolver_process(self->convolver, tick, (float*[]){estimate});
    history_write(&self->estimate, estimate, TICK);
}

double kept_path_seek(KeptPath* self, const Stft* stft, StftFrame* error)
{
    StftFrame estimate;
    stft_take(stft, (const float*[]){history_end(&self->estimate)}, 1, 0, &estimate);
    fader_regress(&self->fader, error, &estimate, stft->hop_s);
    const double gain = pooled_slope(&self->fader.recent);
    return pooled_deviations(&self->fader.recent) > RETURN_DEVIATIONS && gain > LEAST_RETURN ? gain
                                                                                             : 0;
}
