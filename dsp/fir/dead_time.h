/* Nothing comes back before the first arrival, so what a learner has put there is error. Inside a
 * loop that is much of all its error: these taps are next to lag zero, where the output is the
 * talker's own voice. */
#pragma once

#include <stdint.h>

/* Sets the taps before the path's first arrival to zero. */
void dead_time_clear(float* taps, uint32_t length, double rate);
