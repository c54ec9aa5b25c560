/* Reading the input later by a small time a(k) during knot k changes the estimate by
 *
 *   j omega sum over k of a(k) v(k)
 *
 * where v(k) is the part of y that comes from that knot's frames. So the step passes through the
 * room's response, as wow does. A step of the level is the same without j omega. */
#include "dsp/offline/hindsight/curves.h"

#include "dsp/base/numbers.h"
#include "dsp/offline/smoother.h"

enum {
    PARTS =
        SMOOTHER_WIDTH, /* knots that a frame is made from: the next, its own, and those before */
    TASK_KNOTS = 32,
};

/* Over a passage too short to show its speed, this keeps the one that it has. */
static const double SLOPE_DOUBT = 1e-4;

/* Beyond these the linear model says nothing. */
static const double LONGEST_STEP = 0.05; /* of the timing, in knots */
static const double LARGEST_STEP = 1;    /* of the level, in nepers */

/* The normal equations of the frames of one knot, in the steps of the knots that they hear. */
typedef struct {
    double normal[PARTS][PARTS], right[PARTS];
} KnotSums;

typedef struct {
    const Problem* problem;
    const Response* response;
    Range frames;
    bool of_timing; /* or else of the level */
    KnotSums* sums;
} Retiming;

/* The first and the last part take all that lies beyond them. */
static void take_parts(const Retiming* self, uint32_t group, int64_t frame, ComplexLanes v[PARTS])
{
    const Problem* problem = self->problem;
    const int64_t phase = (frame - self->frames.first) % KNOT_FRAMES;
    for (int64_t k = 0; k < PARTS; ++k) {
        const int64_t end = phase + (k - 1) * KNOT_FRAMES + 1;
        const Range lags = {k == 0 ? problem->lags.first : end - KNOT_FRAMES,
                            k == PARTS - 1 ? problem->lags.end : end};
        v[k] = response_part(problem, &self->response->groups[group], &problem->input, group, frame,
                             lags);
    }
}

static void differentiate(const Problem* problem, uint32_t group, ComplexLanes* v)
{
    const float spacing = (float)(M_PI / problem->transforms->geometry.hop);
    for (int lane = 0; lane < LANES; ++lane) {
        const float omega = spacing * (float)((int)group * LANES + lane);
        const float re = v->re[lane];
        v->re[lane] = -omega * v->im[lane];
        v->im[lane] = omega * re;
    }
}

static void sum_knot(const Retiming* self, uint32_t group, Range frames, KnotSums* sums)
{
    Weighted weighted;
    if (!problem_weighted(self->problem, group, frames, &weighted)) {
        return;
    }
    RealLanes normal[PARTS][PARTS] = {0};
    RealLanes right[PARTS] = {0};
    for (int64_t n = 0; n < length_of(frames); ++n) {
        ComplexLanes v[PARTS];
        take_parts(self, group, frames.first + n, v);
        for (int i = 0; i < PARTS; ++i) {
            if (self->of_timing) {
                differentiate(self->problem, group, &v[i]);
            }
            for (int lane = 0; lane < LANES; ++lane) {
                right[i].at[lane] += bin_correlation(&v[i], &weighted.errors[n], lane);
            }
            for (int j = 0; j <= i; ++j) {
                for (int lane = 0; lane < LANES; ++lane) {
                    normal[i][j].at[lane] +=
                        weighted.weights[n].at[lane] * bin_correlation(&v[i], &v[j], lane);
                }
            }
        }
    }
    for (int i = 0; i < PARTS; ++i) {
        sums->right[i] += 2 * (double)lanes_sum(&right[i]);
        for (int j = 0; j <= i; ++j) {
            sums->normal[i][j] += 2 * (double)lanes_sum(&normal[i][j]);
        }
    }
}

static void sum_knots(void* context, uint32_t index, uint32_t thread)
{
    (void)thread;
    const Retiming* self = context;
    const Range knots = part_of((Range){0, parts_of(self->frames, KNOT_FRAMES)}, TASK_KNOTS, index);
    for (uint32_t g = 0; g < self->problem->target.groups; ++g) {
        for (int64_t k = knots.first; k < knots.end; ++k) {
            sum_knot(self, g, part_of(self->frames, KNOT_FRAMES, k), &self->sums[k]);
        }
    }
}

/* Part i of knot k's frames is knot k + 1 - i. The smoother sees the whole curve and not the
 * step, so that it can straighten what earlier steps have bent. */
static void assemble(const KnotSums* sums, const double* bend, Smoother* smoother)
{
    for (uint32_t k = PARTS - 2; k + 1 < smoother->count; ++k) {
        for (uint32_t i = 0; i < PARTS; ++i) {
            smoother->right[k + 1 - i] += sums[k].right[i];
            for (uint32_t j = 0; j < PARTS; ++j) {
                const double term = sums[k].normal[max_u32(i, j)][min_u32(i, j)];
                smoother->right[k + 1 - i] += term * bend[k + 1 - j];
                if (j >= i) {
                    smoother->normal[k + 1 - i][j - i] += term;
                }
            }
        }
    }
}

/* The knots between the first and the last frame that learns. */
static Range knots_in_use(const Problem* problem, Range frames)
{
    Range used = frames;
    while (used.first < used.end && !problem->learns[used.first]) {
        ++used.first;
    }
    while (used.first < used.end && !problem->learns[used.end - 1]) {
        --used.end;
    }
    return (Range){(used.first - frames.first) / KNOT_FRAMES,
                   (used.end - frames.first) / KNOT_FRAMES};
}

/* The curve less the line through the ends of its used part, or less its first value there. */
static void take_bend(const Timing* curve, Range used, bool sloping, double* bend)
{
    const double* values = curve->offsets;
    const double rise =
        sloping ? (values[used.end - 1] - values[used.first]) / (double)(length_of(used) - 1) : 0;
    for (uint32_t k = 0; k < curve->count; ++k) {
        bend[k] = values[k] - values[used.first] - rise * (double)(k - used.first);
    }
}

static double step_curve(Retiming retiming, Timing* curve)
{
    const Problem* problem = retiming.problem;
    const Range used = knots_in_use(problem, retiming.frames);
    const uint32_t count = curve->count;
    const bool of_timing = retiming.of_timing;
    Arena arena = {0};
    Smoother smoother = smoother_make(&arena, count);
    double* bend = ARENA_NEW(&arena, double, count);
    retiming.sums = ARENA_NEW(&arena, KnotSums, count);
    double gained = 0;
    if (length_of(used) > 1 && work_has_memory(problem->work, &arena)) {
        take_bend(curve, used, of_timing, bend);
        work_share(problem->work, sum_knots, &retiming, divide_up(count, TASK_KNOTS));
        assemble(retiming.sums, bend, &smoother);
        smoother_solve(&smoother, of_timing ? 2 : 1,
                       of_timing ? 1 / (pow(SLOPE_DOUBT * curve->spacing, 2) * count) : 0);
        const double longest = of_timing ? LONGEST_STEP * curve->spacing : LARGEST_STEP;
        for (uint32_t k = 0; k < count; ++k) {
            const double step = smoother.curve[k] - bend[k];
            curve->offsets[k] += isfinite(step) ? clamp(step, -longest, longest) : 0;
            gained += step * step * smoother.normal[k][0];
        }
    }
    arena_free(&arena);
    return gained / ((double)(length_of(used) + 1) * KNOT_FRAMES * LANES * problem->target.groups);
}

double curves_retime(const Problem* problem, const Response* response, Range frames, Timing* timing)
{
    return step_curve((Retiming){problem, response, frames, true, NULL}, timing);
}

double curves_relevel(const Problem* problem, const Response* response, Range frames, Timing* level)
{
    return step_curve((Retiming){problem, response, frames, false, NULL}, level);
}
