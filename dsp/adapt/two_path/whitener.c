#include "dsp/adapt/two_path/whitener.h"

#include "dsp/base/numbers.h"
#include "dsp/base/prediction.h"

#include <stdlib.h>
#include <string.h>

/* several words, so that it is the voice's and not a vowel's */
static const double SPECTRUM_S = 1.5;
static const double REVIEW_S = 0.1;

/* Where the references are silent the primaries hold only noise, and a tone is all that they have.
 * So the whitener lifts nothing that lies 27 dB down, and its notches are shallow. */
static const double FLOOR = 2e-3;
static const double ZERO_RADIUS = 0.95;

/* New taps are adopted if they leave this share of what the old ones leave: 1 dB less. */
static const double WORTHWHILE = 0.8;

Whitener whitener_make(const Layout* layout, Isa isa)
{
    return (Whitener){.kernels = signal_kernels(isa), .layout = *layout, .taps = {1}};
}

void whitener_clear(Whitener* whitener)
{
    *whitener = (Whitener){.kernels = whitener->kernels, .layout = whitener->layout, .taps = {1}};
}

const float* whitener_filter(const Whitener* whitener, const float* from, uint32_t frames,
                             float* room)
{
    if (!whitener->active) {
        return from;
    }
    memset(room, 0, divide_up(frames, TICK) * TICK * sizeof(float));
    whitener->kernels->filter(whitener->taps, WHITENER_TAPS, from, room, frames);
    return room;
}

Span whitener_process(const Whitener* whitener, const Span* span, Whitened* room)
{
    Span white = {.time = span->time, .frames = span->frames};
    for (uint32_t r = 0; r < whitener->layout.references; ++r) {
        white.reference[r] =
            whitener_filter(whitener, span->reference[r], span->frames, room->reference[r]);
    }
    for (uint32_t p = 0; p < whitener->layout.primaries; ++p) {
        white.primary[p] =
            whitener_filter(whitener, span->primary[p], span->frames, room->primary[p]);
        white.estimate[p] =
            whitener_filter(whitener, span->estimate[p], span->frames, room->estimate[p]);
    }
    return white;
}

/* What the taps pass of a signal with the correlation r. */
static double power_through(const float taps[WHITENER_TAPS], const double r[WHITENER_TAPS])
{
    double power = 0;
    for (int i = 0; i < WHITENER_TAPS; ++i) {
        for (int j = 0; j < WHITENER_TAPS; ++j) {
            power += (double)(taps[i] * taps[j]) * r[abs(i - j)];
        }
    }
    return power;
}

/* The taps are scaled to keep the references' power, so that levels hold across a change. */
static bool review(Whitener* whitener)
{
    double r[WHITENER_TAPS];
    memcpy(r, whitener->correlation, sizeof r);
    r[0] *= 1 + FLOOR;
    double a[WHITENER_TAPS];
    levinson_durbin(r, WHITENER_TAPS, a);
    float taps[WHITENER_TAPS];
    for (int k = 0; k < WHITENER_TAPS; ++k) {
        taps[k] = (float)(a[k] * pow(ZERO_RADIUS, k));
    }
    const double gain = (double)whitener->taps[0];
    const double left = power_through(taps, r);
    if (!(left > 0 && left < WORTHWHILE * power_through(whitener->taps, r) / (gain * gain))) {
        return false;
    }
    for (int k = 0; k < WHITENER_TAPS; ++k) {
        whitener->taps[k] = taps[k] * (float)sqrt(r[0] / left);
    }
    whitener->active = true;
    return true;
}

bool whitener_listen(Whitener* whitener, const Span* span)
{
    const double tick_s = TICK / whitener->layout.rate;
    const double kept = retention(tick_s, SPECTRUM_S);
    for (int k = 0; k < WHITENER_TAPS; ++k) {
        whitener->correlation[k] *= kept;
        for (uint32_t r = 0; r < whitener->layout.references; ++r) {
            const float* x = span->reference[r] - TICK;
            whitener->correlation[k] += (double)tick_product(x, x - k);
        }
    }
    whitener->unchanged_s += tick_s;
    if (whitener->unchanged_s < REVIEW_S) {
        return false;
    }
    whitener->unchanged_s = 0;
    return review(whitener);
}
