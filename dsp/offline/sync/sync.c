/* Three sieves, each finer and more local than the last: the levels propose places, a probe of the
 * waves confirms one and finds its speed, and the follower takes it from there. After a break the
 * reference is most likely near where it was, so the waves are first probed there. */
#include "dsp/offline/sync/sync.h"

#include "dsp/base/numbers.h"
#include "dsp/offline/sync/candidates.h"
#include "dsp/offline/sync/passages.h"

enum {
    STRIDE = PROBE_LENGTH / STEP / 2, /* steps from one probe to the next */
};

static const double CONFIRMED = 6.5; /* score; chance gives about 5 among all speeds and offsets */
static const double BETTER = 1.12;   /* ratio of scores that is not a tie */
static const double BETTER_THAN_HINT = 1.5; /* and that overrules a stated offset */
static const double PLAUSIBLE = 0.85;       /* of the incumbent's score, for a rival to be probed */
static const double CANDIDATE_S = 0.12;     /* how far off a candidate may be */
static const double FORCED_S = 0.25;
static const double BREAK_S = 6;         /* how far a pause or a skip is looked for by its wave */
static const double AFTER_BREAK_S = 15;  /* and for how long */
static const double SHORT_BREAK_S = 1;   /* and how far by the room's signature */
static const double LONGEST_SUM_S = 120; /* of the last resort, which drift would blur */

typedef struct {
    Work* work;
    SyncHint hint;
    double rate;
    Probe probes[MAX_THREADS];
    Follower follower;
    Candidates candidates;
    Line known; /* the last line that was claimed, or the hint's */
    bool found;
} SyncSearch;

/* Follows a match that is confirmed. The first is brought to its best speed before that. */
static bool pursue(SyncSearch* self, Match match)
{
    if (match.score < CONFIRMED) {
        return false;
    }
    if (!self->found) {
        const Match tuned = probe_speeds(self->probes, self->work, match.line, STEP);
        match = tuned.score > BETTER * match.score ? tuned : match;
    }
    const bool kept = follower_try(&self->follower, match);
    self->found |= kept;
    return kept;
}

static bool is_hinted(const SyncSearch* self, Line line)
{
    return self->hint.stated && fabs(line.offset / self->rate - self->hint.offset_s) < FORCED_S;
}

/* A match may be only a repeat of a nearer one, which the follower then prefers if it is as good.
 */
static bool pursue_nearest(SyncSearch* self, Line line, double reach)
{
    const Match match = probe_near(self->probes, line, reach);
    const double distance = fabs(match.line.offset - line.offset);
    const bool kept = pursue(self, match);
    for (double nearer = distance / 2; kept && nearer > CANDIDATE_S * self->rate;) {
        const Match rival = follower_probe(&self->follower, line, nearer);
        nearer = pursue(self, rival) ? fmin(fabs(rival.line.offset - line.offset), nearer) / 2 : 0;
    }
    return kept;
}

static bool is_recent(const SyncSearch* self, int64_t place)
{
    return fabs((double)(place - self->known.place)) < AFTER_BREAK_S * self->rate;
}

static bool search_near_known(SyncSearch* self, int64_t place)
{
    const Line line = line_at(self->known, place);
    if (!self->hint.forced && is_hinted(self, line) &&
        pursue(self, probe_near(self->probes, line, FORCED_S * self->rate))) {
        return true;
    }
    const double reach_s = is_recent(self, place) && !self->hint.forced ? BREAK_S : FORCED_S;
    return pursue_nearest(self, line, reach_s * self->rate);
}

static void search_for_signature(SyncSearch* self, int64_t place)
{
    if (is_recent(self, place) && !self->hint.forced) {
        pursue(self, follower_probe(&self->follower, line_at(self->known, place),
                                    SHORT_BREAK_S * self->rate));
    }
}

static Match probe_candidate(SyncSearch* self, int64_t place, const Candidate* candidate)
{
    const Line line = {place, candidate->offset_s * self->rate, self->known.slope};
    return probe_near(self->probes, line, CANDIDATE_S * self->rate);
}

/* Probes, at the known speed, the candidates with at least `least` for their score. */
static Match best_candidate(SyncSearch* self, int64_t place, const Candidate* candidates,
                            double least)
{
    Match best = {self->known, 0};
    for (uint32_t i = 0; i < CANDIDATES && (double)candidates[i].score > least; ++i) {
        const Match match = probe_candidate(self, place, &candidates[i]);
        best = match.score > best.score * (1 + (BETTER - 1) / 4) ? match : best;
    }
    return best;
}

static void search_speeds(SyncSearch* self, int64_t place, const Candidate* candidates)
{
    const bool forced = self->hint.forced;
    if (forced || candidates->score > 0) {
        const Line line = forced ? line_at(self->known, place)
                                 : (Line){place, candidates->offset_s * self->rate, 0};
        pursue(self, probe_speeds(self->probes, self->work, line,
                                  (forced ? FORCED_S : CANDIDATE_S) * self->rate));
    }
}

/* In music that repeats, the match that holds a step may be only a likeness of the true one. */
static void challenge(SyncSearch* self, int64_t place, const Candidate* candidates)
{
    const Line held = line_at(self->known, place);
    double least = 0;
    for (uint32_t i = CANDIDATES; i-- > 0;) {
        if (fabs(candidates[i].offset_s - held.offset / self->rate) < CANDIDATE_S) {
            least = PLAUSIBLE * (double)candidates[i].score;
        }
    }
    const Match rival = best_candidate(self, place, candidates, least);
    if (fabs(rival.line.offset - held.offset) > CANDIDATE_S * self->rate &&
        rival.score > (is_hinted(self, held) ? BETTER_THAN_HINT : BETTER) *
                          probe_near(self->probes, held, CANDIDATE_S * self->rate).score) {
        pursue(self, rival);
    }
}

/* The costlier searches are made only at the centre of each window of the candidates. */
static void visit(SyncSearch* self, int64_t index)
{
    static const Candidate NONE[CANDIDATES] = {{0, 0}};
    const int64_t place = index * STEP;
    const double stride = self->candidates.stride_s * self->rate;
    const uint32_t window = min_u32((uint32_t)((double)place / stride), self->candidates.count - 1);
    const double past_centre = (double)place - (window + 0.5) * stride;
    const bool central = past_centre >= 0 && past_centre < STRIDE * STEP;
    const Candidate* candidates = self->hint.forced ? NONE : self->candidates.best[window];
    if (self->follower.steps[index].claimed) {
        self->known = step_line(self->follower.steps, index);
        if (central) {
            challenge(self, place, candidates);
        }
    } else if (!search_near_known(self, place) &&
               !pursue(self, best_candidate(self, place, candidates, 0)) && central) {
        search_speeds(self, place, candidates);
    }
}

/* The way back finds short passages that lie before a long one. */
static void sweep(SyncSearch* self)
{
    const int64_t count = self->follower.count;
    const double from = self->work->done;
    for (int64_t i = 0; i < count && work_goes_on(self->work); i += STRIDE) {
        visit(self, i);
        work_advance(self->work, from + (self->hint.done - from) * (double)i / (double)count);
    }
    for (int64_t i = count - 1; i >= 0 && self->found && work_goes_on(self->work); --i) {
        if (self->follower.steps[i].claimed) {
            self->known = step_line(self->follower.steps, i);
        } else if (i % STRIDE == STRIDE / 2) {
            if (!search_near_known(self, i * STEP)) {
                search_for_signature(self, i * STEP);
            }
            work_advance(self->work, self->hint.done);
        }
    }
}

/* A click track matches at every beat, but only the right one lasts from end to end. That is most
 * likely the hint's, which therefore comes last, when a tie goes to it. */
static void return_to_hint(SyncSearch* self)
{
    const Step* steps = self->follower.steps;
    int64_t clearest = 0;
    for (int64_t i = 0; i < self->follower.count; ++i) {
        clearest = steps[i].score > steps[clearest].score ? i : clearest;
    }
    const Line line = {clearest * STEP, self->hint.offset_s * self->rate,
                       (double)steps[clearest].slope};
    const double distance = fabs(steps[clearest].offset - line.offset);
    if (self->found && distance > FORCED_S * self->rate) {
        pursue(self, follower_probe(&self->follower, line, FORCED_S * self->rate));
    }
}

/* A faint or a tonal echo shows only in a long sum, or only to the filter itself. */
static Alignment last_resort(Arena* arena, SyncSearch* self)
{
    const Sketch* primary = self->probes->primary;
    Line line = {0, round(self->hint.offset_s * self->rate), 0};
    const Range common =
        overlap((Range){0, primary->length},
                shifted((Range){0, self->probes->reference->length}, -(int64_t)line.offset));
    const Range summed = part_of(common, (int64_t)(LONGEST_SUM_S * self->rate), 0);
    const Match match = probe_along(self->probes, line, summed,
                                    self->hint.forced ? FORCED_S * self->rate : PROBE_REACH);
    const bool confirmed = match.score > CONFIRMED;
    Alignment alignment =
        passages_from_line(arena, self->work, primary, confirmed ? match.line : line, common);
    alignment.guessed = !confirmed;
    return alignment;
}

Alignment sync_find(Arena* arena, Work* work, const Sketch* primary, const Sketch* reference,
                    SyncHint hint)
{
    Arena scratch = {0};
    SyncSearch search = {work, hint, primary->rate, .known = {0, hint.offset_s * primary->rate, 0}};
    search.candidates = candidates_find(&scratch, work, primary, reference, hint.offset_s);
    for (uint32_t t = 0; t < work->threads; ++t) {
        search.probes[t] = probe_make(&scratch, primary, reference, work->isa);
    }
    search.follower = follower_make(&scratch, search.probes, work->isa);
    Alignment alignment = {0};
    if (work_has_memory(work, &scratch)) {
        sweep(&search);
        return_to_hint(&search);
        alignment = passages_from_steps(arena, work, &search.follower);
    }
    if (work_goes_on(work) && alignment.count == 0) {
        alignment = last_resort(arena, &search);
    }
    arena_free(&scratch);
    return alignment;
}
