/* How the echo's delay has moved since the restart, so that a stored path can be wound back to
 * there. An export plays the same audio again, and must begin at the delay that the audio began
 * with. */
#pragma once

#include <stdbool.h>

/* In frames. Starts zeroed, but for the rate. */
typedef struct {
    double rate;    /* Hz */
    double unsure;  /* played before the drift loop had settled */
    double settled; /* played since */
    double glided;  /* by the delay line in that time */
    double jumped;  /* likewise, at any time */
} DelayLog;

/* The line has glided by `change` in a tick. */
void delay_log_tick(DelayLog* self, double change, bool settled);

/* The path is forgotten. The clock runs on. */
void delay_log_forget(DelayLog* self);

/* The mean drift, which a swaying microphone does not show in. `present` is the loop's. */
double delay_log_drift(const DelayLog* self, double present);

/* By how much the delay has grown. What the loop did not follow is taken as a steady `drift`. */
double delay_log_change(const DelayLog* self, double drift);
