/* What the stages report to the meter. */
#pragma once

#include <stdbool.h>

/* Energies of one tick, summed over the channels. */
typedef struct {
    float reference;
    float primary;
    float removed;    /* what was subtracted */
    float error;      /* what was left */
    float output;     /* what went out, after the suppressor */
    float difference; /* between the primary and the nearer reference */
    bool suppressing; /* the suppressor has found the reference's envelope in a primary */
} Levels;
