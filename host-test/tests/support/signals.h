/* Seeded signals to build scenes from, and the measures taken on them.
 *
 * Signals are freed when the program ends, or by signals_free(). Sources have an RMS of LEVEL. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define LEVEL 0.05

typedef struct {
    float* samples;
    size_t frames;
    double rate;
} Signal;

void signals_free(void);

/* Advances `state`, which is the seed at first. */
double random_uniform(uint64_t* state); /* 0..1 */
double random_normal(uint64_t* state);

Signal silence(double rate, double seconds);
Signal white_noise(double rate, double seconds, uint64_t seed);
Signal sine(double rate, double seconds, double hertz);

/* Syllables of gliding pitch through moving formants, with fricatives and short pauses. */
Signal voice(double rate, double seconds, uint64_t seed);

/* An impulse response of unit energy: a direct arrival at 2 ms, then a tail that loses 60 dB over
 * `seconds`, and its treble sooner. */
Signal room(double rate, double seconds, uint64_t seed);

/* These return new signals as long as `x`. */
Signal convolved(Signal x, Signal response);
Signal scaled(Signal x, double decibels);
Signal levelled(Signal x);
Signal without_rumble(Signal x); /* high-passed, as a loudspeaker plays it */
Signal delayed(Signal x, double seconds);
Signal mixed(Signal x, Signal other);
Signal spliced(Signal x, Signal after, double seconds);
Signal drifted(Signal x, double ppm); /* as a clock that is `ppm` fast records it */
Signal swayed(Signal x, double millimetres, double hertz); /* from a source that moves to and fro */

/* The energy of `signal` over that of `out - wanted`, in dB, between two times. With the echo as
 * `signal` it says how much is removed; with `wanted`, how intact that is. */
double above_error_db(Signal signal, Signal out, Signal wanted, double from, double to);
