/* How a take's two inputs relate, judged apart from the plugin: whether they are the same signal,
 * and which of them comes first.
 *
 * The lag is the peak of their smoothed coherence transform: the cross-correlation with both
 * inputs whitened. It is taken on the opening of the take, at a low rate. */
#pragma once

#include "dsp/base/fft.h"
#include "host-test/cli/block.h"

enum {
    LIKENESS_SIZE = FFT_MAX_SIZE,
    LIKENESS_BINS = LIKENESS_SIZE / 2 + 1,
    INPUTS = 2, /* TRACK_PRIMARY and TRACK_REFERENCE */
};

/* Starts zeroed. Its user holds a share in the FFT plans. */
typedef struct {
    _Alignas(32) float segments[INPUTS][LIKENESS_SIZE]; /* the second half stays 0 */
    _Alignas(32) Complex bins[INPUTS][LIKENESS_BINS + 3];
    double cross[LIKENESS_BINS][2]; /* real, imaginary */
    double power[INPUTS][LIKENESS_BINS];
    float sum[INPUTS], previous[INPUTS]; /* of the frames in one low-rate sample */
    uint32_t summed, filled, segment_count;
    double energy[INPUTS], product; /* at the full rate, over the whole take */
} Likeness;

void likeness_add(Likeness* likeness, double rate, const Block* block);

/* Whether one input is the other, but for its gain. */
bool likeness_identical(const Likeness* likeness);

/* The time in ms by which the primary follows the reference, negative if it leads. NaN if there is
 * no clear answer. Call it once, at the end. */
double likeness_lag_ms(Likeness* likeness, double rate);
