/* Each band's taps have the most probable values under a Gaussian prior:
 *
 *   (R + diag(1 / prior)) w = p
 *
 * The bands of a group share the prior, which is learned by MacKay's rule ("Bayesian
 * interpolation", 1992). It comes to follow the room's decay, and takes to zero whatever the
 * signals do not show. The filter grows for as long as its outermost taps are determined. */
#include "dsp/offline/hindsight/response.h"

#include "dsp/base/numbers.h"
#include "dsp/offline/hindsight/thrift.h"

#include <string.h>

static const Range FIRST_LAGS = {-4, 14};
static const float GROWS = 0.5F;   /* `known` of the outermost taps, above which there are more */
static const float SHRINKS = 0.1F; /* and below which they go */
static const int64_t RIM = 3;      /* outermost taps */
static const float FASTEST_FALL = 0.02F; /* of a prior in a round, so that it can come back */
static const float LEAST_PRIOR = 1e-24F;
static const double LOUDEST = 1e14; /* of a path, in power */

Response response_make(Arena* arena, const Problem* problem, uint32_t groups)
{
    const size_t size = (size_t)length_of(problem->lags) * problem->input.channels;
    const Response self = {ARENA_NEW(arena, GroupResponse, groups), groups};
    for (uint32_t g = 0; self.groups && g < groups; ++g) {
        self.groups[g] = (GroupResponse){.taps = ARENA_NEW(arena, ComplexLanes, size),
                                         .prior = ARENA_NEW(arena, float, size),
                                         .known = ARENA_NEW(arena, float, size)};
    }
    return self;
}

void response_copy(const Problem* problem, const Response* from, Response* to)
{
    const size_t size = (size_t)length_of(problem->lags) * problem->input.channels;
    for (uint32_t g = 0; g < from->count; ++g) {
        to->groups[g].lags = from->groups[g].lags;
        memcpy(to->groups[g].taps, from->groups[g].taps, size * sizeof(ComplexLanes));
        memcpy(to->groups[g].prior, from->groups[g].prior, size * sizeof(float));
        memcpy(to->groups[g].known, from->groups[g].known, size * sizeof(float));
    }
}

ComplexLanes response_part(const Problem* problem, const GroupResponse* response,
                           const Subbands* input, uint32_t group, int64_t frame, Range lags)
{
    const Range used = overlap(lags, response->lags);
    ComplexLanes y = {0};
    if (length_of(used) > 0) {
        const Regressors row = {subbands_at(input, group, frame - (used.end - 1)), 0,
                                input->channels * (uint32_t)length_of(used), 1};
        problem->kernels->predict(&row, response->taps + response_index(problem, used), &y);
    }
    return y;
}

/* The normal equations of one group. */
typedef struct {
    ComplexLanes *matrix, *step, *row;
    RealLanes* variances;
    float* ridge;
} GroupEquations;

typedef struct {
    const Problem* problem;
    const Response* response;
    Range frames;
    Range first_lags; /* of a group that has none yet */
} FitRound;

static void predict_group(void* context, uint32_t group, uint32_t thread)
{
    (void)thread;
    const FitRound* round = context;
    const Problem* problem = round->problem;
    const GroupResponse* self = &round->response->groups[group];
    const Regressors rows = problem_regressors(problem, group, round->frames, self->lags);
    problem->kernels->predict(&rows, self->taps + response_index(problem, self->lags),
                              subbands_at(&problem->estimate, group, round->frames.first));
}

void response_predict(const Problem* problem, const Response* response, Range frames)
{
    FitRound round = {problem, response, frames, {0, 0}};
    work_share(problem->work, predict_group, &round, problem->target.groups);
}

void response_apply(const Problem* problem, const Response* response, Range frames)
{
    response_predict(problem, response, frames);
    problem_weigh(problem, frames,
                  length_of(response->groups[problem->target.groups - 1].lags) == 0);
}

/* The first prior lets all of the target be any one input's echo. */
static void begin_group(const FitRound* round, uint32_t group, GroupResponse* self)
{
    const Problem* problem = round->problem;
    const uint32_t inputs = problem->input.channels;
    self->lags = length_of(self->hint) ? self->hint : round->first_lags;
    float* prior = self->prior + response_index(problem, self->lags);
    for (uint32_t c = 0; c < inputs; ++c) {
        double heard = 0;
        double played = 0;
        for (int64_t t = round->frames.first; t < round->frames.end; ++t) {
            if (problem->learns[t]) {
                heard += (double)group_energy(subbands_at(&problem->target, group, t));
                played += (double)group_energy(subbands_at(&problem->input, group, t) + c);
            }
        }
        const double level = played > 0 ? fmin(heard / played, LOUDEST) : 0;
        for (int64_t l = 0; l < length_of(self->lags); ++l) {
            const double lag = (double)(self->lags.end - 1 - l);
            prior[l * inputs + c] = (float)(level / inputs / (1 + lag * lag)) + LEAST_PRIOR;
        }
    }
}

/* The mean of a group's array over some lags. */
static float mean_over(const Problem* problem, const float* values, Range lags)
{
    const size_t count = (size_t)length_of(lags) * problem->input.channels;
    float sum = 0;
    for (size_t i = 0; i < count; ++i) {
        sum += values[response_index(problem, lags) + i];
    }
    return sum / (float)count;
}

/* The lags by which one end of the filter is to move outward. Their prior is set. */
static int64_t growth(const Problem* problem, GroupResponse* self, Range rim, Range beyond)
{
    const float known = mean_over(problem, self->known, rim);
    const Range added = overlap(beyond, problem->lags);
    if (known < GROWS || length_of(added) == 0) {
        return known < SHRINKS ? -1 : 0;
    }
    const float prior = mean_over(problem, self->prior, rim) / 2;
    const size_t first = response_index(problem, added);
    for (size_t i = 0; i < (size_t)length_of(added) * problem->input.channels; ++i) {
        self->taps[first + i] = (ComplexLanes){0};
        self->prior[first + i] = prior;
    }
    return length_of(added);
}

static void resize(const Problem* problem, GroupResponse* self)
{
    const Range lags = self->lags;
    const int64_t early = growth(problem, self, (Range){lags.first, lags.first + 1},
                                 (Range){lags.first + lags.first / 2, lags.first});
    const int64_t late = growth(problem, self, (Range){lags.end - RIM, lags.end},
                                (Range){lags.end, lags.end + lags.end / 2});
    self->lags = (Range){min_i64(lags.first - early, -RIM), max_i64(lags.end + late, 2 * RIM)};
}

static void accumulate(Arena* arena, const FitRound* round, uint32_t group, Range lags,
                       const GroupEquations* equations)
{
    const Problem* problem = round->problem;
    Weighted weighted;
    Thrift thrift = thrift_make(arena, problem, group, round->frames, lags);
    for (Range block = thrift_next(&thrift); length_of(block) > 0; block = thrift_next(&thrift)) {
        if (problem_weighted(problem, group, block, &weighted)) {
            const Regressors rows = problem_regressors(problem, group, block, lags);
            problem->kernels->covary(&rows, weighted.weights, equations->matrix);
            problem->kernels->correlate(&rows, weighted.errors, equations->step);
        }
    }
}

static void solve(const Problem* problem, GroupResponse* self, const GroupEquations* equations,
                  uint32_t size)
{
    const size_t first = response_index(problem, self->lags);
    ComplexLanes* taps = self->taps + first;
    for (uint32_t i = 0; i < size; ++i) {
        equations->ridge[i] = 1 / self->prior[first + i];
        for (int lane = 0; lane < LANES; ++lane) {
            equations->step[i].re[lane] -= equations->ridge[i] * taps[i].re[lane];
            equations->step[i].im[lane] -= equations->ridge[i] * taps[i].im[lane];
        }
    }
    problem->kernels->factorise(equations->matrix, equations->ridge, size);
    problem->kernels->solve(equations->matrix, equations->step, size);
    problem->kernels->variances(equations->matrix, equations->row, equations->variances, size);
    for (uint32_t i = 0; i < size; ++i) {
        for (int lane = 0; lane < LANES; ++lane) {
            taps[i].re[lane] += equations->step[i].re[lane];
            taps[i].im[lane] += equations->step[i].im[lane];
        }
    }
}

/* `known` is restated for the new prior, as if each tap stood alone. */
static void revise_prior(GroupResponse* self, size_t first, const RealLanes* variances,
                         uint32_t size)
{
    for (size_t i = first; i < first + size; ++i) {
        const float prior = self->prior[i];
        const float known = clampf(1 - lanes_sum(variances++) / LANES / prior, 1e-3F, 1);
        const float shown = group_energy(&self->taps[i]) / LANES / known;
        self->prior[i] = clampf(shown, FASTEST_FALL * prior + LEAST_PRIOR, (float)LOUDEST);
        const float odds = known * self->prior[i] / prior;
        self->known[i] = odds / (odds + 1 - known);
    }
}

static void fit_group(void* context, uint32_t group, uint32_t thread)
{
    const FitRound* round = context;
    const Problem* problem = round->problem;
    GroupResponse* self = &round->response->groups[group];
    if (length_of(self->lags) == 0) {
        begin_group(round, group, self);
    } else {
        const Range before = self->lags;
        resize(problem, self);
        if (self->lags.first > before.first || self->lags.end < before.end) {
            predict_group(context, group, thread);
        }
    }
    const uint32_t size = (uint32_t)length_of(self->lags) * problem->input.channels;
    Arena arena = {0};
    const GroupEquations equations = {
        ARENA_NEW(&arena, ComplexLanes, triangle(size)), ARENA_NEW(&arena, ComplexLanes, size),
        ARENA_NEW(&arena, ComplexLanes, size), ARENA_NEW(&arena, RealLanes, size),
        ARENA_NEW(&arena, float, size)};
    if (work_has_memory(problem->work, &arena)) {
        accumulate(&arena, round, group, self->lags, &equations);
        solve(problem, self, &equations, size);
        revise_prior(self, response_index(problem, self->lags), equations.variances, size);
        predict_group(context, group, thread);
    }
    arena_free(&arena);
}

/* Groups that are new begin as long as the highest that is not. */
void response_fit(const Problem* problem, Response* response, Range frames)
{
    FitRound round = {problem, response, frames, overlap(FIRST_LAGS, problem->lags)};
    for (uint32_t g = 0; g + 1 < response->count && length_of(response->groups[g + 1].lags) > 0;
         ++g) {
        round.first_lags = response->groups[g].lags;
    }
    work_share(problem->work, fit_group, &round, problem->target.groups);
    problem_weigh(problem, frames, false);
}

double response_freedom(const Problem* problem, const Response* response)
{
    double sum = 0;
    for (uint32_t g = 0; g < problem->target.groups; ++g) {
        const GroupResponse* self = &response->groups[g];
        sum += (double)mean_over(problem, self->known, self->lags) * (double)length_of(self->lags);
    }
    return sum * LANES * problem->input.channels;
}
