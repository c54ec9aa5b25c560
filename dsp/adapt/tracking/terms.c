#include "dsp/adapt/tracking/terms.h"

#include <string.h>

/* A limiter's attack and a compressor's, and the powers between which they commonly work. */
static const double ATTACK_S[2] = {0.004, 0.03};
static const float KNEES[2] = {1e-3F, 1e-2F}; /* -30 and -20 dBFS */

/* Of each low-pass filter. The four together tell a voice's first formant from the others. */
static const double CORNER_HZ = 800;

static void follow_powers(DynamicTerms* self, const Layout* layout, const Span* span,
                          uint32_t arrival, float powers[2][TICK])
{
    float squares[TICK] = {0};
    for (uint32_t r = 0; r < layout->references; ++r) {
        const float* x = span->reference[r] - arrival;
        for (uint32_t n = 0; n < span->frames; ++n) {
            squares[n] += x[n] * x[n];
        }
    }
    const float steps[2] = {(float)(1 / (ATTACK_S[0] * layout->rate)),
                            (float)(1 / (ATTACK_S[1] * layout->rate))};
    DynamicTerms now = *self;
    for (uint32_t n = 0; n < span->frames; ++n) {
        for (int i = 0; i < 2; ++i) {
            powers[i][n] = now.powers[i] = (1 - steps[i]) * now.powers[i] + steps[i] * squares[n];
        }
    }
    *self = now;
}

void dynamic_terms_extend(DynamicTerms* self, const Layout* layout, const Span* span,
                          const float* y, uint32_t arrival, TickSignal terms[TERMS])
{
    const uint32_t first = (uint32_t)(span->time % TICK);
    float powers[2][TICK];
    follow_powers(self, layout, span, arrival, powers);
    memcpy(tick_signal_from(&terms[0], first), y, span->frames * sizeof(float));
    for (int j = 0; j < TERMS - 1; ++j) {
        const float* power = powers[j / 2];
        float* term = tick_signal_from(&terms[j + 1], first);
        for (uint32_t n = 0; n < span->frames; ++n) {
            term[n] = y[n] * (power[n] / (power[n] + KNEES[j % 2]));
        }
    }
}

void spectral_terms_extend(SpectralTerms* self, double rate, const Span* span, const float* y,
                           TickSignal terms[TERMS])
{
    const float step = (float)(1 / (1 + rate / (2 * M_PI * CORNER_HZ)));
    float* to[TERMS];
    for (int j = 0; j < TERMS; ++j) {
        to[j] = tick_signal_from(&terms[j], (uint32_t)(span->time % TICK));
    }
    SpectralTerms now = *self;
    for (uint32_t n = 0; n < span->frames; ++n) {
        float sample = to[0][n] = y[n];
        for (int j = 0; j < TERMS - 1; ++j) {
            to[j + 1][n] = now.lows[j] = sample = (1 - step) * now.lows[j] + step * sample;
        }
    }
    *self = now;
}
