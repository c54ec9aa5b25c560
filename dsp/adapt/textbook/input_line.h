/* The references as the filters read them: in double precision, newest first, and interleaved.
 * Every sample is stored twice, a ring's length apart, so that no reader has to wrap. */
#pragma once

#include "dsp/adapt/textbook/frame.h"
#include "dsp/base/arena.h"
#include "dsp/base/simd/algebra_kernels.h"

typedef struct {
    const AlgebraKernels* algebra;
    double* samples;     /* [2 length] */
    uint32_t references; /* C */
    uint32_t size;       /* N, samples in a regressor */
    uint32_t length;     /* of the ring, which keeps a tick's regressors valid */
    uint32_t newest;     /* where the regressor begins */
    double energy;       /* x'x */
} InputLine;

InputLine input_line_make(Arena* arena, uint32_t references, uint32_t max_order, Isa isa);

/* Sets the order, and takes the frames before `reference[r][0]`. */
void input_line_fill(InputLine* line, uint32_t order, const float* const reference[]);

void input_line_push(InputLine* line, const double frame[]);

static inline const double* input_line_regressor(const InputLine* line)
{
    return line->samples + line->newest;
}
