/* Windows and low-pass prototypes. They cost too much for the audio thread. */
#pragma once

/* The Kaiser window at `position`, -1..1. */
double kaiser(double position, double beta);

/* sin(pi x) / (pi x) */
double sinc(double x);
