/* Notices that the echo has vanished outright, as when the microphone or the loudspeaker is muted.
 * Such silence would teach "no echo" with total confidence, so the bands sit it out. */
#pragma once

#include "dsp/adapt/subband/geometry.h"

#include <stdbool.h>

typedef struct {
    bool muted;
    float floor;      /* the primary's energy in a hop, as it was when the echo vanished */
    double audible_s; /* for which the primary has been heard since */
    uint32_t hops;    /* for which the analysis window still holds a muted stretch */
} Mute;

/* Takes the newest hop of the primary and of the estimate, which end at the pointers. */
void mute_watch(Mute* mute, const Geometry* geometry, const float* primary, const float* estimate);

static inline bool mute_holds(const Mute* mute)
{
    return mute->hops > 0;
}
