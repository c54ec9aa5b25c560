/* Finds the echo that subtraction has left in one channel. It sees only the error, the estimate and
 * the references, so it serves every algorithm. */
#pragma once

#include "dsp/base/history.h"
#include "dsp/output/suppress/low_delay_stft.h"
#include "dsp/output/suppress/mask.h"

typedef struct {
    LowDelayStft stft;
    CriticalBands bands;
    Mask mask;
    uint32_t references;
    History error, estimate;               /* e and y */
    History reference[MAX_STAGE_CHANNELS]; /* x */
    Complex *error_bins, *estimate_bins;   /* E and Y, [size / 2 + 1] */
    float *loss, *fill;                    /* amplitudes, [size / 2 + 1] */
    float* out;                            /* [SYNTHESIS_HOPS hop] */
    uint32_t phase;                        /* frames into this hop */
    uint64_t random;                       /* the state of the comfort noise */
} Suppressor;

/* What the canceller hands on. The signals are in step. */
typedef struct {
    const float* error;             /* e, what subtraction has left */
    const float* estimate;          /* y */
    const float* const* references; /* x, before any delay */
    float path_change; /* the belief that the path has just changed, so that y misfits, 0..1 */
    float depth;       /* the least gain, 0..1 */
} SuppressorInput;

/* Frames, and at most 10 ms. */
uint32_t suppressor_latency(double rate);

Suppressor suppressor_make(Arena* arena, double rate, uint32_t references);

/* Forgets everything. Channels with different seeds have unrelated comfort noise. */
void suppressor_restart(Suppressor* self, uint32_t seed);

/* Writes to `excess` what is to be subtracted from the error, late by the latency. It is exactly
 * zero once the estimate and the references have been for a few seconds. */
void suppressor_process(Suppressor* self, const SuppressorInput* input, uint32_t frames,
                        float* excess);

/* Whether the references' envelopes have proven an echo, as opposed to one that is assumed. */
bool suppressor_has_found_echo(const Suppressor* self);
