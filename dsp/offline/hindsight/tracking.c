/* Two recursive least squares with exponential forgetting run toward each slice, one from the past
 * and one from the future, and their normal equations are added: a two-filter smoother. Neither
 * sees the slice itself, so it cannot learn the voice in it. For the same reason the slices tell
 * how much of the correction is real, and in a still room none of it is used. */
#include "dsp/offline/hindsight/tracking.h"

#include "dsp/base/numbers.h"

#include <string.h>

enum {
    MOST_TAPS = 3 * MAX_TRACKS,
    SHORTEST_SLICE = 6, /* frames */
};

typedef struct {
    double memory_s;
    float wander; /* the variance of a tap's change, as a share of its prior */
} Pace;

/* Each pass works on what the last has left. A group in which the first finds nothing has no more.
 */
static const Pace PACES[] = {{0.3, 0.2F}, {1, 0.1F}, {0.12, 0.2F}};

static const double EVIDENCE_S = 3; /* to each side, over which a correction is judged */
static const double DOUBT = 1.5;    /* standard deviations that are taken off its worth */

typedef struct {
    const Problem* problem;
    const Response* response;
    Range frames;
    Pace pace;
    bool first;
    uint32_t size, slice, slices;
    bool* still; /* [groups] */
} Smoothing;

/* One group's. Equations are p followed by R. */
typedef struct {
    ComplexLanes *future, *past, *both; /* `future` has equations for each slice, and one more */
    ComplexLanes* correction;           /* [frames] */
    double (*terms)[2];                 /* [slices]: Re(e c*) and |c|^2, weighted */
    float ridge[MOST_TAPS];
} Sweep;

static size_t equations_size(const Smoothing* pass)
{
    return pass->size + triangle(pass->size);
}

/* to = keep a + b */
static void combine(const Smoothing* pass, float keep, const ComplexLanes* a, const ComplexLanes* b,
                    ComplexLanes* to)
{
    for (size_t i = 0; i < equations_size(pass); ++i) {
        ComplexLanes sum;
        for (int lane = 0; lane < LANES; ++lane) {
            sum.re[lane] = keep * a[i].re[lane] + (b ? b[i].re[lane] : 0);
            sum.im[lane] = keep * a[i].im[lane] + (b ? b[i].im[lane] : 0);
        }
        to[i] = sum;
    }
}

/* One step of either recursion. */
static void recurse(const Smoothing* pass, uint32_t group, uint32_t slice, const ComplexLanes* from,
                    ComplexLanes* to, Weighted* weighted)
{
    const Problem* problem = pass->problem;
    const Range frames = part_of(pass->frames, pass->slice, slice);
    const Regressors rows = problem_regressors(problem, group, frames, problem_early_lags(problem));
    combine(pass, (float)retention(pass->slice * problem->transforms->hop_s, pass->pace.memory_s),
            from, NULL, to);
    if (problem_weighted(problem, group, frames, weighted)) {
        problem->kernels->correlate(&rows, weighted->errors, to);
        problem->kernels->covary(&rows, weighted->weights, to + pass->size);
    }
}

static void correct_slice(const Smoothing* pass, uint32_t group, uint32_t slice, Sweep* sweep)
{
    const Problem* problem = pass->problem;
    const Range frames = part_of(pass->frames, pass->slice, slice);
    const Regressors rows = problem_regressors(problem, group, frames, problem_early_lags(problem));
    ComplexLanes* correction = sweep->correction + slice * pass->slice;
    combine(pass, 1, sweep->past, sweep->future + (slice + 1) * equations_size(pass), sweep->both);
    problem->kernels->factorise(sweep->both + pass->size, sweep->ridge, pass->size);
    problem->kernels->solve(sweep->both + pass->size, sweep->both, pass->size);
    problem->kernels->predict(&rows, sweep->both, correction);
    Weighted weighted;
    recurse(pass, group, slice, sweep->past, sweep->past, &weighted);
    RealLanes agreement = {0};
    RealLanes power = {0};
    for (uint32_t n = 0; n < rows.frames; ++n) {
        for (int lane = 0; lane < LANES; ++lane) {
            agreement.at[lane] += bin_correlation(&weighted.errors[n], &correction[n], lane);
            power.at[lane] += weighted.weights[n].at[lane] * bin_power(&correction[n], lane);
        }
    }
    sweep->terms[slice][0] = (double)lanes_sum(&agreement);
    sweep->terms[slice][1] = (double)lanes_sum(&power);
}

/* The regression of the error on the correction, around one slice. */
static float worth(const Smoothing* pass, const Sweep* sweep, int64_t slice)
{
    const int64_t reach =
        transforms_frames(pass->problem->transforms, EVIDENCE_S) / (int32_t)pass->slice;
    const Range near = overlap(widened((Range){slice, slice + 1}, reach), (Range){0, pass->slices});
    double agreement = 0;
    double power = 1e-30;
    for (int64_t s = near.first; s < near.end; ++s) {
        agreement += sweep->terms[s][0];
        power += sweep->terms[s][1];
    }
    return (float)clamp((agreement - DOUBT * sqrt(power)) / power, 0, 1.5);
}

/* Returns whether it was worth anything. */
static bool add_slice(const Smoothing* pass, uint32_t group, const Sweep* sweep, uint32_t slice)
{
    const Range frames = part_of(pass->frames, pass->slice, slice);
    const float share = worth(pass, sweep, slice);
    for (int64_t t = frames.first; t < frames.end && share > 0; ++t) {
        const ComplexLanes* correction = &sweep->correction[t - pass->frames.first];
        ComplexLanes* y = subbands_at(&pass->problem->estimate, group, t);
        for (int lane = 0; lane < LANES; ++lane) {
            y->re[lane] += share * correction->re[lane];
            y->im[lane] += share * correction->im[lane];
        }
    }
    return share > 0;
}

static void track_group(void* context, uint32_t group, uint32_t thread)
{
    (void)thread;
    const Smoothing* pass = context;
    if (pass->still[group]) {
        return;
    }
    const size_t size = equations_size(pass);
    Arena arena = {0};
    Sweep sweep = {ARENA_NEW(&arena, ComplexLanes, (pass->slices + 1) * size),
                   ARENA_NEW(&arena, ComplexLanes, size),
                   ARENA_NEW(&arena, ComplexLanes, size),
                   ARENA_NEW(&arena, ComplexLanes, length_of(pass->frames)),
                   arena_take(&arena, pass->slices * sizeof *sweep.terms),
                   {0}};
    if (work_has_memory(pass->problem->work, &arena)) {
        const float* prior = pass->response->groups[group].prior +
                             response_index(pass->problem, problem_early_lags(pass->problem));
        for (uint32_t i = 0; i < pass->size; ++i) {
            sweep.ridge[i] = 1 / (pass->pace.wander * prior[i] + 1e-24F);
        }
        Weighted weighted;
        for (uint32_t s = pass->slices; s-- > 0;) {
            recurse(pass, group, s, sweep.future + (s + 1) * size, sweep.future + s * size,
                    &weighted);
        }
        for (uint32_t s = 0; s < pass->slices; ++s) {
            correct_slice(pass, group, s, &sweep);
        }
        bool moves = false;
        for (uint32_t s = 0; s < pass->slices; ++s) {
            moves |= add_slice(pass, group, &sweep, s);
        }
        pass->still[group] = !moves && pass->first;
    }
    arena_free(&arena);
}

void tracking_refine(const Problem* problem, const Response* response, Range frames)
{
    const uint32_t size =
        (uint32_t)length_of(problem_early_lags(problem)) * problem->input.channels;
    const uint32_t slice = max_u32(SHORTEST_SLICE, size / 2);
    bool still[GROUPS_OF(2 * LONGEST_HOP)] = {false};
    for (size_t i = 0; i < sizeof PACES / sizeof *PACES && length_of(frames) > 0; ++i) {
        if (i > 0) {
            problem_weigh(problem, frames, false);
        }
        Smoothing pass = {problem, response, frames, PACES[i],
                          i == 0,  size,     slice,  parts_of(frames, slice),
                          still};
        work_share(problem->work, track_group, &pass, problem->target.groups);
    }
}
