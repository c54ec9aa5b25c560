#include "dsp/adapt/subband/mute.h"

#include "dsp/adapt/subband/bank.h"
#include "dsp/base/numbers.h"
#include "dsp/base/span.h"

static const float VANISHED = 1e-3F; /* of the estimate: no talker cancels an echo by 30 dB */
static const float RETURNED = 8;     /* times the floor: more than noise swings by */

/* A primary that stays above -70 dBFS may hold a new and fainter echo, and is not kept waiting. */
static const float AUDIBLE = 1e-7F;
static const double PATIENCE_S = 3;

static float energy(const float* end, uint32_t frames)
{
    float sum = 0;
    for (; frames > 0; frames -= TICK) {
        sum += tick_product(end - frames, end - frames);
    }
    return sum;
}

void mute_watch(Mute* mute, const Geometry* geometry, const float* primary, const float* estimate)
{
    const float heard = energy(primary, geometry->hop);
    const bool audible = heard > AUDIBLE * (float)geometry->hop;
    if (heard <= VANISHED * energy(estimate, geometry->hop)) {
        mute->muted = true;
        mute->floor = heard;
    } else if (heard > RETURNED * mute->floor) {
        mute->muted = false;
    }
    mute->audible_s += mute->muted ? audible * geometry->hop_s : -geometry->hop_s;
    mute->audible_s = clamp(mute->audible_s, 0, 2 * PATIENCE_S);
    if (mute->muted && !(audible && mute->audible_s > PATIENCE_S)) {
        mute->hops = EARLY_TAPS + ANALYSIS_HOPS - 1;
    } else if (mute->hops > 0) {
        --mute->hops;
    }
}
