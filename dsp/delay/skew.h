/* A rough measure of the drift that needs no path. Under a large drift and a talker no path is
 * learned, and the drift loop has no estimate to lock to.
 *
 * The cross-spectra at the echo's arrival are taken at fixed intervals. Each is the last,
 * delayed by the drift times the interval, so their mean product peaks at that delay. */
#pragma once

#include "dsp/delay/cross_spectra.h"

#include <stdbool.h>

enum {
    SKEW_ROWS = 2
};

typedef struct {
    uint32_t row;                /* the first of them */
    uint32_t hops;               /* into this interval */
    uint32_t intervals;          /* since the rows were chosen, up to two */
    StftFrame whole[SKEW_ROWS];  /* the rows at the end of the last interval */
    StftFrame gained[SKEW_ROWS]; /* the conjugate of what that interval had added to them */
    StftFrame product;
    float variance; /* of the product's correlation, were there no echo */
} Skew;

/* In frames per frame. */
typedef struct {
    double rate, deviation;
} RoughDrift;

/* Once a hop, with the arrival's lag in frames. Returns true if it has measured the drift. */
bool skew_listen(Skew* skew, const CrossSpectra* spectra, double lag, RoughDrift* drift);
