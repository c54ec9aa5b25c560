#include "dsp/offline/debleed/leak.h"

#include "dsp/offline/debleed/sway.h"
#include "dsp/offline/hindsight/change.h"
#include "dsp/offline/hindsight/curves.h"
#include "dsp/offline/hindsight/tracking.h"

#include <string.h>

/* Of a chunk's voices and responses, beyond which no more are split off. */
static const size_t MOST_BYTES = 450000000;

/* Score of a change. Voices that have not yet settled give up to 4 in a still room. */
static const double SUSPECT = 6;

static void make_room(TableLeak* self, Arena* arena, const Problem* problem, Range frames)
{
    const double hop = problem->transforms->geometry.hop;
    self->responses[0] = response_make(arena, problem, problem->target.groups);
    self->frames[0] = frames;
    self->epochs = 1;
    self->timing = (Timing){((double)frames.first + (KNOT_FRAMES - 1) / 2.0) * hop,
                            KNOT_FRAMES * hop, parts_of(frames, KNOT_FRAMES), NULL};
    self->level = self->timing;
    self->timing.offsets = ARENA_NEW(arena, double, self->timing.count);
    self->level.offsets = ARENA_NEW(arena, double, self->level.count);
}

void leak_set_heard(TableLeak* self, Arena* arena, const Problem* problem, Range frames, bool heard)
{
    if (heard && self->epochs == 0) {
        make_room(self, arena, problem, frames);
    }
    self->heard = heard && work_has_memory(problem->work, arena);
}

void leak_predict(const TableLeak* self, const Problem* problem, const Subbands* voice)
{
    const Subbands* estimate = &problem->estimate;
    if (!self->heard) {
        subbands_add(problem->work, &problem->input, voice, 0, voice, (Range){0, voice->frames});
        memset(estimate->at, 0, (size_t)estimate->groups * estimate->frames * sizeof(ComplexLanes));
        return;
    }
    sway_apply(problem, &self->timing, &self->level, voice);
    for (uint32_t e = 0; e < self->epochs; ++e) {
        response_predict(problem, &self->responses[e], self->frames[e]);
    }
}

void leak_fit(TableLeak* self, const Problem* problem)
{
    for (uint32_t e = 0; e < self->epochs; ++e) {
        response_fit(problem, &self->responses[e], self->frames[e]);
    }
}

/* The change is found in the low bands, and the others begin afresh. */
static void split_epoch(TableLeak* self, Arena* arena, const Problem* problem, uint32_t epoch)
{
    const Problem low = problem_low_bands(problem);
    const Range frames = self->frames[epoch];
    Arena scratch = {0};
    Response found = response_make(&scratch, problem, problem->target.groups);
    const int64_t moment = work_has_memory(problem->work, &scratch)
                               ? change_find(&low, &self->responses[epoch], &found, frames, SUSPECT)
                               : 0;
    Response later = moment ? response_make(arena, problem, found.count) : (Response){0};
    if (moment && work_has_memory(problem->work, arena)) {
        response_copy(problem, &found, &later);
        self->frames[epoch].end = moment;
        self->frames[self->epochs] = (Range){moment, frames.end};
        self->responses[self->epochs++] = later;
        response_apply(problem, &self->responses[epoch], self->frames[epoch]);
        response_apply(problem, &later, (Range){moment, frames.end});
    }
    arena_free(&scratch);
}

void leak_split(TableLeak* self, Arena* arena, const Problem* problem)
{
    for (uint32_t e = self->epochs;
         e-- > 0 && self->epochs < LEAK_EPOCHS && arena->bytes < MOST_BYTES;) {
        split_epoch(self, arena, problem, e);
    }
}

/* An epoch begins a whole number of knots after the first. */
static Timing knots_of(const TableLeak* self, const Timing* curve, Range frames)
{
    const uint32_t first = (uint32_t)(frames.first - self->frames->first) / KNOT_FRAMES;
    return (Timing){timing_knot(curve, first), curve->spacing, parts_of(frames, KNOT_FRAMES),
                    curve->offsets + first};
}

void leak_follow(TableLeak* self, const Problem* problem)
{
    for (uint32_t e = 0; e < self->epochs; ++e) {
        Timing timing = knots_of(self, &self->timing, self->frames[e]);
        Timing level = knots_of(self, &self->level, self->frames[e]);
        curves_retime(problem, &self->responses[e], self->frames[e], &timing);
        curves_relevel(problem, &self->responses[e], self->frames[e], &level);
    }
}

void leak_track(const TableLeak* self, const Problem* problem)
{
    for (uint32_t e = 0; e < self->epochs; ++e) {
        tracking_refine(problem, &self->responses[e], self->frames[e]);
    }
}
