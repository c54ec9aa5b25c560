/* Turns the steps that were followed into passages, each with one smooth timing. */
#pragma once

#include "dsp/offline/sync/follower.h"
#include "dsp/offline/sync/sync.h"

/* It drops the measurements that stand alone, or have slipped, from the follower's steps. */
Alignment passages_from_steps(Arena* arena, Work* work, Follower* follower);

/* One passage, in which the reference lies on a line during `stretch` of the wave. */
Alignment passages_from_line(Arena* arena, Work* work, const Sketch* primary, Line line,
                             Range stretch);
