/* Notices that the echo has vanished outright, as when the microphone or the loudspeaker is muted.
 * Such silence would teach "no echo" with total confidence, so the bands sit it out. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    float floor;   /* the primary's energy in a hop, as it was when the echo vanished */
    uint32_t hops; /* for which the analysis window will still hold some of that      */
} Mute;

/* Takes the newest hop of the primary and of the estimate, which end at the pointers. Returns
 * whether the analysis window holds a muted stretch. */
bool mute_watch(Mute* mute, const float* primary, const float* estimate, uint32_t hop);
