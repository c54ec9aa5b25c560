/* Holds a sudden sound near the loudest that the talker has been, for as long as it takes to tell
 * whether it is a howl.
 *
 * Then it lets go by degrees. A talker's level does not care, and becomes the new loudest. A howl
 * is the output itself, so it rises with the limit, and that gives it away. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* All levels are powers. */
typedef struct {
    double rate;
    float attack, release; /* the share that a sample has in the envelope */
    float envelope;        /* of the input */
    float limit;
    double loudest; /* that the talker has been */
    double trial_s; /* since the envelope passed the limit; 0 between trials */
    double quiet_s; /* since the envelope was last over the limit */
    double held;    /* the envelope's highest while the limit stood still */
} HowlLimiter;

/* It is real-time safe. */
HowlLimiter howl_limiter_make(double rate);

void howl_limiter_process(HowlLimiter* self, float* samples, uint32_t frames);

/* Returns whether it has found a howl. Unless it is `trusting`, whatever reaches the limit is one.
 * So is what stays over `overload`, where a howl could not be seen to rise. */
bool howl_limiter_end_tick(HowlLimiter* self, bool trusting, double overload);

/* By which it turns down now, from 0. */
double howl_limiter_reduction_db(const HowlLimiter* self);

/* What it holds is a howl, and its input has been turned down by the power ratio `by`. */
void howl_limiter_hand_over(HowlLimiter* self, double by);
