#include "dsp/subband/mute.h"

#include "dsp/span.h"
#include "dsp/subband/bank.h"

static const float VANISHED = 1e-3F; /* of the estimate: no talker cancels an echo by 30 dB */
static const float RETURNED = 8;     /* times the floor: more than noise swings by */

static float energy(const float* end, uint32_t frames)
{
    float sum = 0;
    for (; frames > 0; frames -= TICK) {
        sum += tick_product(end - frames, end - frames);
    }
    return sum;
}

bool mute_watch(Mute* mute, const float* primary, const float* estimate, uint32_t hop)
{
    const uint32_t window = EARLY_TAPS + ANALYSIS_HOPS - 1;
    const float heard = energy(primary, hop);
    if (heard <= VANISHED * energy(estimate, hop)) {
        *mute = (Mute){heard, window};
    } else if (mute->hops < window || heard > RETURNED * mute->floor) {
        mute->hops -= mute->hops > 0;
    }
    return mute->hops > 0;
}
