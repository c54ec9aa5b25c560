#include "dsp/adapt/tracking/error_whitener.h"

#include "dsp/base/prediction.h"

#include <string.h>

/* Of the error's power: the filter lifts nothing that lies further down. */
static const double FLOOR = 1e-4;

ErrorWhitener error_whitener_make(Arena* arena, const Stft* stft)
{
    return (ErrorWhitener){.stft = stft, .error = history_make(arena, 2 * stft->hop)};
}

void error_whitener_clear(ErrorWhitener* self)
{
    history_clear(&self->error);
    memset(self->taps, 0, sizeof self->taps);
    self->taps[0] = 1;
}

static void renew(ErrorWhitener* self)
{
    const Spectrum* scratch = &self->stft->spectrum;
    const uint32_t length = 2 * self->stft->hop;
    spectrum_fold(scratch, length, history_end(&self->error) - length, self->stft->window, length);
    memset(scratch->samples + length, 0, WHITENING_ORDER * sizeof(float));
    double r[WHITENING_ORDER + 1];
    for (uint32_t k = 0; k <= WHITENING_ORDER; ++k) {
        r[k] = (double)scratch->kernels->dot(scratch->samples, scratch->samples + k, length);
    }
    r[0] = r[0] * (1 + FLOOR) + 1e-30;
    double a[WHITENING_ORDER + 1];
    levinson_durbin(r, WHITENING_ORDER + 1, a);
    for (uint32_t k = 0; k <= WHITENING_ORDER; ++k) {
        self->taps[k] = (float)a[k];
    }
}

void error_whitener_listen(ErrorWhitener* self, const Span* tick, const float error[TICK])
{
    history_write(&self->error, error, TICK);
    if (stft_due(self->stft, tick, STFT_TURN_WHITENER)) {
        renew(self);
    }
}

void error_whitener_filter(const ErrorWhitener* self, const TickSignal* signal, float out[TICK])
{
    memset(out, 0, TICK * sizeof(float));
    self->stft->spectrum.kernels->filter(self->taps, WHITENING_ORDER + 1,
                                         signal->at + WHITENING_ORDER, out, TICK);
}
