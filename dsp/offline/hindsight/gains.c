/* Only cells in which the estimate stands above the error count. Under it, the estimate is largely
 * noise that the fit has taken up, and any gain that enlarges it would seem to be right. */
#include "dsp/offline/hindsight/gains.h"

#include "dsp/offline/smoother.h"

#include <math.h>

enum {
    TASK_FRAMES = 256,
};

static const double EXCESSIVE = 10; /* in power */

/* Of one frame. */
typedef struct {
    double normal, right;    /* of the equation in the gain less one */
    double heard, estimated; /* energies */
} FrameSums;

typedef struct {
    const Problem* problem;
    Range frames;
    FrameSums* sums;
} Fit;

static void sum_frame(const Problem* problem, uint32_t group, int64_t frame, FrameSums* sums)
{
    const ComplexLanes* d = subbands_at(&problem->target, group, frame);
    const ComplexLanes* y = subbands_at(&problem->estimate, group, frame);
    const RealLanes* weights = problem_weights(problem, group, frame);
    RealLanes power;
    RealLanes excess;
    for (int lane = 0; lane < LANES; ++lane) {
        const float ratio = weights->at[lane] * bin_power(y, lane);
        const float weight = weights->at[lane] * ratio / (1 + ratio);
        power.at[lane] = weight * bin_power(y, lane);
        excess.at[lane] = weight * bin_correlation(d, y, lane) - power.at[lane];
    }
    sums->normal += 2 * (double)lanes_sum(&power);
    sums->right += 2 * (double)lanes_sum(&excess);
    sums->heard += (double)group_energy(d);
    sums->estimated += (double)group_energy(y);
}

static void sum_frames(void* context, uint32_t index, uint32_t thread)
{
    (void)thread;
    const Fit* fit = context;
    const Range part = part_of(fit->frames, TASK_FRAMES, index);
    for (uint32_t g = 0; g < fit->problem->target.groups; ++g) {
        for (int64_t t = part.first; t < part.end; ++t) {
            sum_frame(fit->problem, g, t, &fit->sums[t - fit->frames.first]);
        }
    }
}

/* An estimate that is far louder than the whole target is of something that was never played. */
static float bounded(const FrameSums* sums, bool learns, double gain)
{
    return learns && gain * gain * sums->estimated > EXCESSIVE * sums->heard ? 0
                                                                             : (float)fmax(gain, 0);
}

void gains_fit(const Problem* problem, Range frames)
{
    Arena arena = {0};
    Smoother smoother = smoother_make(&arena, (uint32_t)length_of(frames));
    Fit fit = {problem, frames, ARENA_NEW(&arena, FrameSums, smoother.count)};
    if (work_has_memory(problem->work, &arena)) {
        work_share(problem->work, sum_frames, &fit, parts_of(frames, TASK_FRAMES));
        for (uint32_t n = 0; n < smoother.count; ++n) {
            smoother.normal[n][0] = fit.sums[n].normal;
            smoother.right[n] = fit.sums[n].right;
        }
        smoother_solve(&smoother, 1, 0);
        for (uint32_t n = 0; n < smoother.count; ++n) {
            problem->gains[frames.first + n] =
                bounded(&fit.sums[n], problem->learns[frames.first + n], 1 + smoother.curve[n]);
        }
    }
    arena_free(&arena);
}
