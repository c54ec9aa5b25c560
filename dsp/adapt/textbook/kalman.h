/* The state of kalman_filter. */
#pragma once

#include "dsp/adapt/textbook/filter.h"
#include "dsp/adapt/textbook/matrix_kernels.h"

typedef struct {
    _Alignas(64) Row root[MATRIX_SIZE]; /* S, upper triangular: P = S'S */
    Row gain;                           /* P x / sqrt(r) */
    Row row;                            /* x, and later the process noise */
    Row product;                        /* S x */
    Row cosine, sine;
    Row variance;  /* [i] = 1 + the squares of S x from i on, so [0] is r */
    uint32_t turn; /* counts the taps that have moved, modulo N */
} Kalman;
