/* Notices flat tops in the primary. Clipping lowers the echo's loudest moments, and would teach too
 * small a path, so the bands take those moments lightly. */
#pragma once

#include <stdint.h>

typedef struct {
    uint32_t hops; /* for which the analysis window still holds a flat top */
} Clipping;

/* Once a hop, with a pointer past the newest frame of the primary. Returns the share of the
 * primary's power in the analysis window that is to count as noise. */
float clipping_watch(Clipping* clipping, const float* primary, uint32_t hop);
