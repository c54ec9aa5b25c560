/* Spectra as the vector kernels take them: in groups of neighbouring bins, one bin to a lane. */
#pragma once

#include <stdint.h>

enum {
    LANES = 16
}; /* floats in the widest vector */

typedef struct {
    float re[LANES], im[LANES];
} ComplexLanes;

typedef struct {
    float at[LANES];
} RealLanes;

/* Groups that hold the bins of a real transform of `size` samples. */
#define GROUPS_OF(size) ((size) / 2 / LANES + 1)
