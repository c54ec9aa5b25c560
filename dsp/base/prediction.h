/* Linear prediction by the autocorrelation method (Makhoul, "Linear prediction: a tutorial review",
 * 1975). */
#pragma once

#include <stdint.h>

enum {
    MAX_PREDICTION_TAPS = 33
};

/* Writes the prediction-error filter a[0, taps), with a[0] = 1, of a signal whose correlation is
 * r[0, taps). It stops at an order that would not be minimum phase, and leaves the rest zero. */
void levinson_durbin(const double r[], uint32_t taps, double a[]);
