/* Each recorder is searched for the leader, as a primary is for its reference. One that has no
 * sound in common with the leader is searched for those that have been placed since. */
#include "dsp/offline/debleed/placement.h"

#include "dsp/offline/debleed/clock.h"

typedef struct {
    Arena* arena;
    Work* work;
    const DebleedJob* job;
    Placement* placements;
    double share; /* of the progress, for one recorder's search for the leader */
    double done;  /* at most */
} Placing;

static uint32_t longest(const DebleedJob* job)
{
    uint32_t best = 0;
    for (uint32_t r = 1; r < job->recorder_count; ++r) {
        best =
            job->recorders[r].recording.frames > job->recorders[best].recording.frames ? r : best;
    }
    return best;
}

/* How long after the other one a recorder began, if their time stamps tell and they overlap. */
static SyncHint hint_of(const Recorder* recorder, const Recorder* other, double rate)
{
    const double later_s = recorder->stamp_s - other->stamp_s;
    const bool stated = recorder->stamped && other->stamped &&
                        later_s * rate < (double)other->recording.frames &&
                        -later_s * rate < (double)recorder->recording.frames;
    return (SyncHint){.offset_s = stated ? later_s : 0, .stated = stated};
}

static Placement at_its_stamp(const Placing* self, const Recorder* recorder, const Recorder* leader)
{
    const double rate = self->job->options.rate;
    const int64_t start = llround(hint_of(recorder, leader, rate).offset_s * rate);
    const Placement placement = {ARENA_NEW(self->arena, Stretch, 1), 1, false};
    if (placement.stretches) {
        *placement.stretches =
            (Stretch){{start, start + (int64_t)recorder->recording.frames}, (double)-start, 0};
    }
    return placement;
}

static void search(const Placing* self, uint32_t recorder, uint32_t guide, const Sketch* known)
{
    const Recorder* recorders = self->job->recorders;
    const double rate = self->job->options.rate;
    SyncHint hint = hint_of(&recorders[recorder], &recorders[guide], rate);
    hint.done = fmin(self->work->done + self->share, self->done);
    Arena scratch = {0};
    const Sketch sketch = sketch_make(&scratch, self->work, &recorders[recorder].recording, rate);
    if (work_goes_on(self->work) && !sketch_is_silent(&sketch)) {
        const Alignment alignment = sync_find(&scratch, self->work, &sketch, known, hint);
        const Placement found =
            clock_fit(self->arena, self->work, &alignment, &self->placements[guide],
                      (int64_t)recorders[recorder].recording.frames, rate);
        self->placements[recorder] = found.count ? found : self->placements[recorder];
    }
    arena_free(&scratch);
}

/* Adds to `placed` the recorders that it finds, and returns their new number. */
static uint32_t place_by(const Placing* self, uint32_t guide, uint32_t placed[], uint32_t count)
{
    Arena scratch = {0};
    const Sketch known = sketch_make(&scratch, self->work, &self->job->recorders[guide].recording,
                                     self->job->options.rate);
    for (uint32_t r = 0; r < self->job->recorder_count && work_goes_on(self->work); ++r) {
        if (!self->placements[r].matched && !sketch_is_silent(&known)) {
            search(self, r, guide, &known);
            placed[count] = r;
            count += self->placements[r].matched;
        }
    }
    arena_free(&scratch);
    return count;
}

uint32_t placements_find(Arena* arena, Work* work, const DebleedJob* job, double done,
                         Placement placements[])
{
    const Placing self = {arena, work, job, placements, done / job->recorder_count, done};
    const uint32_t leader = longest(job);
    for (uint32_t r = 0; r < job->recorder_count; ++r) {
        placements[r] = at_its_stamp(&self, &job->recorders[r], &job->recorders[leader]);
    }
    placements[leader].matched = true;
    uint32_t placed[MAX_TRACKS] = {leader};
    for (uint32_t i = 0, count = 1;
         i < count && count < job->recorder_count && work_has_memory(work, arena); ++i) {
        count = place_by(&self, placed[i], placed, count);
    }
    return leader;
}

Stretch placement_stretch(const Placement* self, int64_t frame)
{
    uint32_t i = 0;
    while (i + 1 < self->count && self->stretches[i].frames.end <= frame) {
        ++i;
    }
    return self->stretches[i];
}

RecorderFindings placement_findings(const Placement* self, double rate)
{
    const Stretch* first = self->stretches;
    return (RecorderFindings){self->matched, stretch_from_own(first, 0) / rate, 1 + first->slope,
                              self->count - 1};
}
