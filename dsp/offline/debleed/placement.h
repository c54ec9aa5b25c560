/* Where each recorder lies on the common timeline, which is the longest one's. */
#pragma once

#include "dsp/offline/debleed.h"
#include "dsp/offline/frames.h"
#include "dsp/offline/work.h"

#include <math.h>

/* In which a recorder runs without a break. Its own frame is t + offset + slope t. */
typedef struct {
    Range frames; /* t, of the common timeline */
    double offset, slope;
} Stretch;

typedef struct {
    Stretch* stretches; /* in order on both timelines, and apart */
    uint32_t count;     /* at least 1 */
    bool matched;
} Placement;

/* Fills a placement for each recorder, and returns the leader. The work's progress goes on to
 * `done`. */
uint32_t placements_find(Arena* arena, Work* work, const DebleedJob* job, double done,
                         Placement placements[]);

/* The first stretch that ends after `frame`, or the last. */
Stretch placement_stretch(const Placement* self, int64_t frame);

RecorderFindings placement_findings(const Placement* self, double rate);

static inline double stretch_to_own(const Stretch* self, double frame)
{
    return frame + self->offset + self->slope * frame;
}

static inline double stretch_from_own(const Stretch* self, double own)
{
    return (own - self->offset) / (1 + self->slope);
}

/* The recorder's own frames during that part of `frames` which the stretch holds. */
static inline Range stretch_own(const Stretch* self, Range frames)
{
    const Range held = overlap(frames, self->frames);
    return (Range){llround(stretch_to_own(self, (double)held.first)),
                   llround(stretch_to_own(self, (double)held.end))};
}
