/* Moves every frequency up by a few hertz, with no latency (Schroeder, "Improvement of
 * acoustic-feedback stability by frequency shifting", 1964).
 *
 * In a closed loop the output is the talker's own voice, and least squares would learn to predict
 * the one from the other. Shifted, the two turn against each other and that correlation averages
 * out, while the echo's stays. */
#pragma once

#include <complex.h>
#include <stdint.h>

enum {
    SHIFTER_SECTIONS = 4 /* in each of two all-pass chains */
};

typedef struct {
    double rate;
    double cut, rumble; /* the high-pass filter's coefficient, and what it takes out */
    double coefficients[SHIFTER_SECTIONS][2]; /* [section][chain] */
    double past[2][SHIFTER_SECTIONS + 1][2];  /* [parity of the frame][node][chain] */
    uint32_t parity;
    double late; /* the input, a frame ago */
    double complex carrier, step;
} Shifter;

/* With no history, and no shift. It is real-time safe. */
Shifter shifter_make(double rate);

/* At a tick's start. */
void shifter_tune(Shifter* self, double hertz);

void shifter_process(Shifter* self, float* samples, uint32_t frames);
