/* Where in the whole reference each few seconds of the primary might lie, judged by how the bands'
 * levels rise and fall. That is coarse, and deaf to a few percent of speed. */
#pragma once

#include "dsp/offline/sync/sketch.h"

enum {
    CANDIDATES = 4, /* kept of each window */
};

typedef struct {
    double offset_s;
    float score; /* a correlation coefficient; 0 if there is no candidate */
} Candidate;

typedef struct {
    Candidate (*best)[CANDIDATES]; /* [count], the best first */
    uint32_t count;
    double stride_s; /* window w is centred on (w + 1/2) strides */
} Candidates;

Candidates candidates_find(Arena* arena, Work* work, const Sketch* primary, const Sketch* reference,
                           double hint_s);

/* The factor, a little over 1, that favours a match for lying near where it was expected. */
double candidates_favour(double distance_s);
