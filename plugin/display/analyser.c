#include "plugin/display/analyser.h"

#include <string.h>

static const double HOP_S = 0.02;
static const double SPECTRUM_S = 0.25; /* calm enough to compare two curves */
static const double FIGURE_S = 0.5;    /* slow enough to read */
static const double COLUMN_S = (double)VIEW_SECONDS / VIEW_COLUMNS;
static const double FLOOR = 1e-20; /* keeps the means from denormal numbers */

Analyser analyser_make(Arena* arena, double rate, uint32_t channels, double frame_s)
{
    const uint32_t size = min_u32(nearest_power_of_two(frame_s * rate), FFT_MAX_SIZE);
    Analyser self = {rate,
                     channels,
                     size,
                     nearest_power_of_two(HOP_S * rate),
                     .window = ARENA_NEW(arena, float, size),
                     .samples = ARENA_NEW(arena, float, FFT_MAX_SIZE),
                     .attenuations = ARENA_NEW(arena, Attenuation, channels)};
    for (int i = 0; i < 2; ++i) {
        self.bins[i] = ARENA_NEW(arena, Complex, FFT_MAX_SIZE / 2 + 1);
    }
    for (int t = 0; t < TRACES; ++t) {
        self.powers[t] = ARENA_NEW(arena, float, size / 2);
        self.sums[t] = ARENA_NEW(arena, float, size / 2);
    }
    /* Hann, scaled so that the bins' powers add up to the mean square. */
    for (uint32_t n = 0; self.window && n < size; ++n) {
        self.window[n] = (float)(sqrt(16.0 / 3) / size * pow(sin(M_PI * n / size), 2));
    }
    for (int b = 0; b <= VIEW_BANDS; ++b) {
        self.edges[b] = (float)(view_band_hz(b) * size / rate);
    }
    return self;
}

static void take_channel(Analyser* self, const Tap* tap, uint32_t channel, uint32_t first,
                         const Wiring* wiring)
{
    for (uint32_t i = 0; i < 2; ++i) {
        tap_read(tap, i * self->channels + channel, first + i * wiring->latency, self->size,
                 self->window, self->samples);
        fft_forward(self->size, self->samples, self->bins[i]);
    }
    float* input = self->powers[TRACE_INPUT];
    float* output = self->powers[wiring->monitor_removed ? TRACE_REMOVED : TRACE_OUTPUT];
    float* difference = self->powers[wiring->monitor_removed ? TRACE_OUTPUT : TRACE_REMOVED];
    for (uint32_t k = 0; k < self->size / 2; ++k) {
        const Complex in = self->bins[0][k];
        const Complex out = self->bins[1][k];
        const Complex gone = {in.re - out.re, in.im - out.im};
        input[k] = in.re * in.re + in.im * in.im;
        output[k] = out.re * out.re + out.im * out.im;
        difference[k] = gone.re * gone.re + gone.im * gone.im;
    }
    for (int t = 0; t < TRACES; ++t) {
        for (uint32_t k = 0; k < self->size / 2; ++k) {
            self->sums[t][k] += self->powers[t][k];
        }
    }
}

/* The area under the line through the bins, so that a band may be narrower than one. */
static double band_power(const Analyser* self, const float* powers, int band)
{
    const float end = self->edges[band + 1];
    float from = self->edges[band];
    float sum = 0;
    for (uint32_t k = (uint32_t)from; from < end && k + 1 < self->size / 2; ++k) {
        const float to = end < (float)(k + 1) ? end : (float)(k + 1);
        const float middle = (from + to) / 2 - (float)k;
        sum += (to - from) * (powers[k] + middle * (powers[k + 1] - powers[k]));
        from = to;
    }
    return (double)sum;
}

static void follow_figure(float* figure, Powers powers)
{
    const float now = (float)attenuation_db(powers);
    *figure = isnan(*figure) ? now : *figure + (float)(COLUMN_S / FIGURE_S) * (now - *figure);
}

static void end_column(Analyser* self, View* view)
{
    for (int t = 0; t < TRACES; ++t) {
        memmove(view->history[t], view->history[t] + 1, (VIEW_COLUMNS - 1) * sizeof(float));
        view->history[t][VIEW_COLUMNS - 1] = view_db(self->column[t] / self->column_hops);
        self->column[t] = 0;
    }
    Powers all = {0};
    for (uint32_t c = 0; c < self->channels; ++c) {
        const Powers powers = attenuation_powers(&self->attenuations[c]);
        follow_figure(&view->channel_down_db[c], powers);
        all = (Powers){all.removed + powers.removed, all.left + powers.left};
    }
    follow_figure(&view->down_db, all);
    self->column_hops = 0;
    self->column_s -= COLUMN_S;
    ++view->columns;
}

void analyser_take(Analyser* self, const Tap* tap, uint32_t first, const Wiring* wiring, View* view)
{
    const double hop_s = self->hop / self->rate;
    for (int t = 0; t < TRACES; ++t) {
        memset(self->sums[t], 0, self->size / 2 * sizeof(float));
    }
    for (uint32_t c = 0; c < self->channels; ++c) {
        take_channel(self, tap, c, first, wiring);
        if (!wiring->loop) {
            attenuation_add(&self->attenuations[c], self->powers[TRACE_OUTPUT],
                            self->powers[TRACE_REMOVED], self->size / 2, self->rate / self->size,
                            hop_s);
        }
    }
    for (int t = 0; t < TRACES; ++t) {
        const bool looped = wiring->loop && t == TRACE_REMOVED;
        for (int b = 0; b < VIEW_BANDS; ++b) {
            const double power =
                looped ? (double)wiring->loop[b] * band_power(self, self->sums[TRACE_OUTPUT], b)
                       : band_power(self, self->sums[t], b);
            self->spectrum[t][b] += hop_s / SPECTRUM_S * (power + FLOOR - self->spectrum[t][b]);
            self->column[t] += power;
        }
    }
    self->fresh = true;
    ++self->column_hops;
    self->column_s += hop_s;
    if (self->column_s >= COLUMN_S) {
        end_column(self, view);
    }
}

void analyser_finish(Analyser* self, View* view)
{
    for (int i = 0; self->fresh && i < TRACES * VIEW_BANDS; ++i) {
        view->spectrum[i / VIEW_BANDS][i % VIEW_BANDS] =
            view_db(self->spectrum[i / VIEW_BANDS][i % VIEW_BANDS]);
    }
    self->fresh = false;
}

void analyser_forget(Analyser* self, View* view)
{
    memset(self->attenuations, 0, self->channels * sizeof *self->attenuations);
    view->down_db = NAN;
    for (int c = 0; c < MAX_STAGE_CHANNELS; ++c) {
        view->channel_down_db[c] = NAN;
    }
}
