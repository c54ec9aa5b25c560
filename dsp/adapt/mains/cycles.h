/* Between samples and the harmonics of an oscillator, once in each of its cycles.
 *
 * Both ways go through a table of one cycle, indexed by the oscillator's phase. So one FFT a cycle
 * serves all harmonics, at any rate, and they stay orthogonal however the frequency wanders. This
 * is computed order tracking, as it is used on rotating machines. */
#pragma once

#include "dsp/base/hum_profile.h"
#include "dsp/base/phasor.h"
#include "dsp/base/spectrum.h"

#include <stdbool.h>

enum {
    CYCLE_POINTS = 2048, /* enough that straight lines between them leave images 48 dB down */
    WINDOW_CYCLES = 3,   /* under a Hann window */
};

/* The signal is the sum over k of Re(at[k] exp(j (k + 1) phase)). */
typedef struct {
    double complex at[HUM_HARMONICS];
} Harmonics;

/* What all the oscillators of a job share. */
typedef struct {
    double rate;
    Spectrum spectrum;
    float* window;
} CycleBank;

typedef struct {
    double hertz;
    double phase;     /* in cycles, 0..1 */
    uint32_t filling; /* cycles that must end before the window is full */
    float* points;    /* the window's cycles, the newest last, and one point more */
} Cycles;

CycleBank cycle_bank_make(Arena* arena, double rate, Isa isa);

/* How many harmonics of this frequency the rate allows. The rest are heard as zero. */
uint32_t cycle_bank_harmonics(const CycleBank* bank, double hertz);

Cycles cycles_make(Arena* arena);

void cycles_restart(Cycles* self, double hertz);

/* Takes samples up to the end of the cycle, and returns how many. */
uint32_t cycles_listen(Cycles* self, const CycleBank* bank, const float* samples, uint32_t frames);

/* What it has heard so far does not go with what follows. */
static inline void cycles_interrupt(Cycles* self)
{
    self->filling = WINDOW_CYCLES + 1;
}

static inline bool cycles_at_end(const Cycles* self)
{
    return self->phase >= 1;
}

/* Begins the next cycle. Once the window is full, it writes its harmonics and returns true. */
bool cycles_turn(Cycles* self, const CycleBank* bank, Harmonics* heard);

/* One cycle of the signal, in CYCLE_POINTS points. They stay valid until the bank's next use. */
const float* cycle_bank_render(const CycleBank* bank, const Harmonics* harmonics);

/* Advances the signal by `angle` radians of the fundamental, and multiplies it by `gain`. */
void harmonics_turn(Harmonics* harmonics, double angle, double gain);
