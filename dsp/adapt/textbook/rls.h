/* The state of rls_filter. */
#pragma once

#include "dsp/adapt/textbook/filter.h"
#include "dsp/adapt/textbook/matrix_kernels.h"

/* P = scale (inverse - gain gain'): each update waits for the next pass over the matrix, and the
 * divisions by lambda gather in the scale. */
typedef struct {
    _Alignas(64) Strip inverse[MATRIX_SIZE / STRIP_WIDTH];
    double gain[MATRIX_SIZE];    /* a multiple of P x, with the P before the frame */
    double product[MATRIX_SIZE]; /* that P x, over its scale */
    double probe[MATRIX_SIZE];   /* zero between uses */
    double scale;
    double innovation; /* lambda + x'P x */
    uint32_t watched;  /* the tap whose variance is checked next */
} Rls;

static inline double* rls_element(Rls* rls, uint32_t i, uint32_t j)
{
    return &rls->inverse[j / STRIP_WIDTH][i][j % STRIP_WIDTH];
}
