/* What the adaptation control has found out about a primary's echo. The other stages act on this,
 * and keep no change detector of their own. */
#pragma once

#include <stdbool.h>

typedef struct {
    bool known;        /* the path in use has been seen to fit, and has not been given up since */
    bool young;        /* it began from nothing only a moment ago */
    bool failing;      /* the primary holds little of what that path predicts */
    float path_change; /* 0..1: the belief that the path has just changed, so that the estimate
                          misfits */
} Findings;
