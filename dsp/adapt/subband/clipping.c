#include "dsp/adapt/subband/clipping.h"

#include "dsp/adapt/subband/bank.h"

#include <math.h>

static const float LOWEST_TOP = 0.1F; /* below this, equal samples are only a coarse converter's */
static const float DISTORTION = 0.5F;

static int has_flat_top(const float* samples, uint32_t frames)
{
    int flat = 0;
    for (const float* x = samples; x < samples + frames; ++x) {
        flat |= (x[0] == x[-1]) & (x[0] == x[-2]) & (fabsf(x[0]) > LOWEST_TOP);
    }
    return flat;
}

/* The window's first and last two hops weigh too little to matter. */
float clipping_watch(Clipping* clipping, const float* primary, uint32_t hop)
{
    if (has_flat_top(primary - (EARLY_TAPS + 3) * hop, hop)) {
        clipping->hops = ANALYSIS_HOPS - 4;
    } else if (clipping->hops > 0) {
        --clipping->hops;
    }
    return clipping->hops > 0 ? DISTORTION : 0;
}
