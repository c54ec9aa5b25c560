/* A score test proposes the moment. On each side of it, p / R is the step that each early tap
 * would take by itself; where nothing has changed, the two steps differ only by chance. The sides
 * have several lengths, so that a change that is later undone shows too. A trial then decides. */
#include "dsp/offline/hindsight/change.h"

#include <math.h>

enum {
    SLICE = 8, /* frames */
    SCALES = 3,
    TRIAL_ROUNDS = 3,
};

static const int64_t SIDES[SCALES] = {10, 40, 4000}; /* slices */
static const double SHORTEST_S = 0.8;                /* of what learns on either side */
static const double PRICE = 3; /* log likelihood that each further degree of freedom must earn */

/* Of one tap, summed from the first slice on. */
typedef struct {
    ComplexLanes p;
    RealLanes r;
} TapSums;

typedef struct {
    const Problem* problem;
    Range frames;
    uint32_t slices;
    float (*scores)[SCALES]; /* [groups][slices] */
} Scan;

static void sum_slice(const Problem* problem, uint32_t group, Range frames, TapSums* sums)
{
    Weighted weighted;
    if (!problem_weighted(problem, group, frames, &weighted)) {
        return;
    }
    const Regressors all = problem_regressors(problem, group, frames, problem_early_lags(problem));
    for (uint32_t i = 0; i < all.size; ++i) {
        const Regressors one = {all.x + i, all.stride, 1, all.frames};
        problem->kernels->correlate(&one, weighted.errors, &sums[i].p);
        for (size_t t = 0; t < one.frames; ++t) {
            for (int lane = 0; lane < LANES; ++lane) {
                sums[i].r.at[lane] +=
                    weighted.weights[t].at[lane] * bin_power(one.x + t * one.stride, lane);
            }
        }
    }
}

static float score_of(const TapSums* first, const TapSums* middle, const TapSums* end)
{
    RealLanes scores;
    for (int lane = 0; lane < LANES; ++lane) {
        /* What a running sum in single precision cannot resolve counts as unknown. */
        const float least = 1e-5F * end->r.at[lane] + 1e-20F;
        const float before = 1 / (middle->r.at[lane] - first->r.at[lane] + least);
        const float after = 1 / (end->r.at[lane] - middle->r.at[lane] + least);
        const float re = (middle->p.re[lane] - first->p.re[lane]) * before -
                         (end->p.re[lane] - middle->p.re[lane]) * after;
        const float im = (middle->p.im[lane] - first->p.im[lane]) * before -
                         (end->p.im[lane] - middle->p.im[lane]) * after;
        scores.at[lane] = (re * re + im * im) / (before + after);
    }
    return lanes_sum(&scores) / LANES;
}

static void scan_group(void* context, uint32_t group, uint32_t thread)
{
    (void)thread;
    const Scan* scan = context;
    const Problem* problem = scan->problem;
    const int64_t size = length_of(problem_early_lags(problem)) * problem->input.channels;
    Arena arena = {0};
    TapSums* sums = ARENA_NEW(&arena, TapSums, (scan->slices + 1) * size);
    for (int64_t s = 0; s < scan->slices && work_has_memory(problem->work, &arena); ++s) {
        for (int64_t i = 0; i < size; ++i) {
            sums[(s + 1) * size + i] = sums[s * size + i];
        }
        sum_slice(problem, group, part_of(scan->frames, SLICE, s), sums + (s + 1) * size);
    }
    for (int64_t s = 0; s < scan->slices && sums; ++s) {
        for (int k = 0; k < SCALES; ++k) {
            const Range both = overlap(widened((Range){s, s}, SIDES[k]), (Range){0, scan->slices});
            for (int64_t i = 0; i < size; ++i) {
                scan->scores[group * scan->slices + s][k] +=
                    score_of(&sums[both.first * size + i], &sums[s * size + i],
                             &sums[both.end * size + i]) /
                    (float)size;
            }
        }
    }
    arena_free(&arena);
}

/* The frames at which a change leaves enough to learn from on both sides. */
static Range allowed(const Problem* problem, Range frames)
{
    const int64_t shortest = transforms_frames(problem->transforms, SHORTEST_S);
    for (int64_t seen = 0; seen < shortest && frames.first < frames.end;) {
        seen += problem->learns[frames.first++];
    }
    for (int64_t seen = 0; seen < shortest && frames.first < frames.end;) {
        seen += problem->learns[--frames.end];
    }
    return frames;
}

static int64_t propose(const Problem* problem, Range frames, double suspect)
{
    const uint32_t groups = problem->target.groups;
    const Range inner = allowed(problem, frames);
    Arena arena = {0};
    Scan scan = {problem, frames, parts_of(frames, SLICE), NULL};
    scan.scores = arena_take(&arena, (size_t)groups * scan.slices * sizeof *scan.scores);
    if (work_has_memory(problem->work, &arena)) {
        work_share(problem->work, scan_group, &scan, groups);
    }
    double highest = suspect;
    int64_t moment = 0;
    for (uint32_t i = 0; scan.scores && i < scan.slices * SCALES; ++i) {
        const int64_t frame = frames.first + i / SCALES * SLICE;
        double score = 0;
        for (uint32_t g = 0; g < groups; ++g) {
            score += (double)scan.scores[g * scan.slices + i / SCALES][i % SCALES] / groups;
        }
        if (holds(inner, frame) && score > highest) {
            highest = score;
            moment = frame;
        }
    }
    arena_free(&arena);
    return moment;
}

/* The side that the response did not suit must begin afresh, so both do. */
static double try_side(const Problem* problem, Response* response, Range frames)
{
    response_apply(problem, response, frames);
    for (int round = 0; round < TRIAL_ROUNDS; ++round) {
        response_fit(problem, response, frames);
    }
    return problem_likelihood(problem, frames) - PRICE * response_freedom(problem, response);
}

int64_t change_find(const Problem* problem, Response* response, Response* later, Range frames,
                    double suspect)
{
    int64_t moment = propose(problem, frames, suspect);
    if (!moment) {
        return 0;
    }
    Arena arena = {0};
    Response sides[2] = {response_make(&arena, problem, response->count),
                         response_make(&arena, problem, response->count)};
    bool better = false;
    if (work_has_memory(problem->work, &arena)) {
        const double whole =
            problem_likelihood(problem, frames) - PRICE * response_freedom(problem, response);
        for (uint32_t g = 0; g < problem->target.groups; ++g) {
            sides[0].groups[g].hint = sides[1].groups[g].hint = response->groups[g].lags;
        }
        const double parted = try_side(problem, &sides[0], (Range){frames.first, moment}) +
                              try_side(problem, &sides[1], (Range){moment, frames.end});
        better = parted > whole && work_goes_on(problem->work);
    }
    if (better) {
        response_copy(problem, &sides[0], response);
        response_copy(problem, &sides[1], later);
    } else {
        response_apply(problem, response, frames);
    }
    arena_free(&arena);
    return better ? moment : 0;
}
