/* The smoothed coherence transform of two streams: their cross-correlation with both whitened.
 *
 *   r(lag) = IFFT( sum D X* / sqrt(sum |D|^2 sum |X|^2) )
 *
 * It is scaled so that r^2, summed over some lags, is the share of d that x explains at those lags,
 * averaged over frequency. Each segment of one stream meets the last few of the other, so the lags
 * reach far beyond one transform. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/base/fft.h"

enum {
    SEGMENT = FFT_MAX_SIZE / 2, /* samples */
};

typedef struct Correlation Correlation;

/* For lags of up to `span` segments either way. It lives in `arena`, and is NULL if memory runs
 * out. Its user holds a share in the FFT plans. */
Correlation* correlation_new(uint32_t span, Arena* arena);

/* Returns whether the sample completes a segment. */
bool correlation_add(Correlation* correlation, float d, float x);

/* Returns r at lag 0, to be indexed from -span * SEGMENT to span * SEGMENT. At a positive lag d
 * follows x. Call it once, at the end. */
const float* correlation_finish(Correlation* correlation);
