/* A fit always explains some of what it was fitted to. So a new response learns from every other
 * stretch, and its estimate must correlate with the target in the stretches between. */
#include "dsp/offline/hindsight/presence.h"

#include "dsp/offline/hindsight/response.h"

#include <math.h>
#include <string.h>

static const double STRETCH_S = 1; /* longer than most notes, which two tunes may share by chance */
static const int64_t FEWEST_STRETCHES = 6;
static const double SIGNIFICANT = 4.5; /* standard deviations */

enum {
    TERM_FRAMES = 8, /* of a group, which count as one independent term */
};

/* A correlation over the geometric mean of the two powers counts all cells alike, as suits a faint
 * echo. Over their sum it counts only those in which the two are of a size, so that a few tones are
 * not lost among empty bands. */
static double term_of(const Problem* problem, uint32_t group, Range frames, bool tonal)
{
    RealLanes sum = {0};
    for (int64_t t = frames.first; t < frames.end; ++t) {
        const ComplexLanes* d = subbands_at(&problem->target, group, t);
        const ComplexLanes* y = subbands_at(&problem->estimate, group, t);
        for (int lane = 0; problem->learns[t] && lane < LANES; ++lane) {
            const float heard = bin_power(d, lane);
            const float estimated = bin_power(y, lane);
            const float size = tonal ? heard + estimated : sqrtf(heard) * sqrtf(estimated);
            sum.at[lane] += bin_correlation(d, y, lane) / (size + 1e-18F);
        }
    }
    return (double)lanes_sum(&sum);
}

/* The terms' own scatter is the measure of chance. */
static double deviations(const Problem* problem, Range frames, bool tonal)
{
    double sum = 0;
    double scatter = 0;
    for (uint32_t g = 0; g < problem->target.groups; ++g) {
        for (uint32_t i = 0; i < parts_of(frames, TERM_FRAMES); ++i) {
            const double term = term_of(problem, g, part_of(frames, TERM_FRAMES, i), tonal);
            sum += term;
            scatter += term * term;
        }
    }
    return scatter > 0 ? sum / sqrt(scatter) : 0;
}

/* Marks in `to` the frames of every other stretch that learn. */
static void take_alternate(const Problem* problem, Range frames, bool odd, bool* to)
{
    int64_t count = 0;
    for (int64_t t = frames.first; t < frames.end; ++t) {
        count += problem->learns[t];
    }
    const int64_t stretch =
        min_i64(transforms_frames(problem->transforms, STRETCH_S), count / FEWEST_STRETCHES + 1);
    for (int64_t t = frames.first, seen = 0; t < frames.end; ++t) {
        const bool guard = odd && (seen % stretch < 2 || stretch - seen % stretch <= 2);
        to[t] = problem->learns[t] && seen / stretch % 2 == odd && !guard;
        seen += problem->learns[t];
    }
}

bool presence_test(const Problem* problem, Range frames)
{
    Arena arena = {0};
    Problem half = *problem;
    half.learns = ARENA_NEW(&arena, bool, frames.end);
    Response response = response_make(&arena, problem, problem->target.groups);
    bool heard = false;
    if (work_has_memory(problem->work, &arena)) {
        take_alternate(problem, frames, false, half.learns);
        response_apply(&half, &response, frames);
        response_fit(&half, &response, frames);
        take_alternate(problem, frames, true, half.learns);
        heard = deviations(&half, frames, false) > SIGNIFICANT ||
                deviations(&half, frames, true) > SIGNIFICANT;
    }
    arena_free(&arena);
    return heard;
}
