#include "dsp/offline/sync/passages.h"

#include "dsp/base/numbers.h"
#include "dsp/offline/smoother.h"

/* Two measurements are of one passage if the offset has moved no further off its line than wow
 * and an uncertain speed allow. */
static const double JUMP_S = 5e-4;
static const double WOW = 2e-3;
static const double WOW_S = 0.5; /* after which wow has turned back */
static const double SPEED_DOUBT = 2e-4;
static const double LONGEST_GAP_S = 12;

static const uint32_t FEWEST_MEASUREMENTS = 3;
static const double SPREAD = 2;         /* samples: the error of a measurement, times its score */
static const double SLOPE_DOUBT = 3e-4; /* holds a short passage to the follower's speed */

/* In a passage that mostly keeps to its line, measurements that leave it and come back have
 * slipped onto a neighbouring peak. */
static const double ON_LINE = 0.7; /* samples */
static const double SLIPPED = 1.5;
static const double STEADY = 0.75;      /* share of the measurements */
static const int64_t LONGEST_SLIP = 40; /* steps */

/* By how much a measurement lies off the line of an earlier one. */
static double miss_of(const Step* steps, int64_t before, int64_t after, double slope)
{
    return fabs(steps[after].offset - steps[before].offset -
                slope * (double)(after - before) * STEP);
}

static bool joins(const Step* steps, int64_t before, int64_t after, double rate)
{
    const double gap_s = (double)(after - before) * STEP / rate;
    const double miss = miss_of(steps, before, after, (double)steps[before].slope);
    return gap_s < LONGEST_GAP_S &&
           miss / rate < JUMP_S + WOW * fmin(gap_s, WOW_S) + SPEED_DOUBT * gap_s;
}

/* The next run of measurements from step `from` on, and their number: 0 if none is left. */
static uint32_t next_run(const Follower* follower, int64_t from, Range* run)
{
    uint32_t count = 0;
    for (int64_t i = from; i < follower->count; ++i) {
        if (follower->steps[i].score == 0) {
            continue;
        }
        if (count && !joins(follower->steps, run->end - 1, i, follower->probe->primary->rate)) {
            break;
        }
        *run = (Range){count++ ? run->first : i, i + 1};
    }
    return count;
}

/* Returns the number of runs that were long enough, which bounds the number of passages. */
static uint32_t drop_strays(Follower* follower)
{
    uint32_t kept = 0;
    Range run = {0, 0};
    for (uint32_t count; (count = next_run(follower, run.end, &run));) {
        kept += count >= FEWEST_MEASUREMENTS;
        for (int64_t i = run.first; count < FEWEST_MEASUREMENTS && i < run.end; ++i) {
            follower->steps[i].score = 0;
        }
    }
    return kept;
}

static Line mean_line(const Step* steps, Range run)
{
    Line line = step_line(steps, run.first);
    double sum = 0;
    uint32_t count = 0;
    for (int64_t i = run.first; i < run.end; ++i) {
        sum += steps[i].score > 0 ? (double)steps[i].slope : 0;
        count += steps[i].score > 0;
    }
    line.slope = sum / count;
    return line;
}

/* The next measurement; the run's last step has one. */
static int64_t next_measured(const Step* steps, int64_t index)
{
    while (steps[++index].score == 0) {
    }
    return index;
}

/* Refines `slope` on the neighbours that agree. Returns false if too few do. */
static bool is_steady(const Step* steps, Range run, double* slope)
{
    double pairs = 0;
    double steady = 0;
    double rise = 0;
    double way = 0;
    for (int64_t i = run.first; i < run.end - 1; i = next_measured(steps, i), ++pairs) {
        const int64_t next = next_measured(steps, i);
        if (miss_of(steps, i, next, *slope) < ON_LINE) {
            ++steady;
            rise += steps[next].offset - steps[i].offset;
            way += (double)(next - i) * STEP;
        }
    }
    *slope = way > 0 ? rise / way : *slope;
    return steady > STEADY * pairs;
}

static void drop_slips(Step* steps, Range run)
{
    double slope = mean_line(steps, run).slope;
    const bool steady = is_steady(steps, run, &slope);
    for (int64_t i = run.first; steady && i < run.end - 1; i = next_measured(steps, i)) {
        int64_t back = next_measured(steps, i);
        if (miss_of(steps, i, back, slope) < SLIPPED) {
            continue;
        }
        while (back < min_i64(run.end - 1, i + LONGEST_SLIP) &&
               miss_of(steps, i, back, slope) > ON_LINE) {
            back = next_measured(steps, back);
        }
        for (int64_t k = i + 1; k < back && miss_of(steps, i, back, slope) <= ON_LINE; ++k) {
            steps[k].score = 0;
        }
    }
}

/* A knot to a step, and one more at each end that carries the mean slope on outward. */
static void smooth(Work* work, const Step* steps, Range run, uint32_t decimation, double* offsets)
{
    const uint32_t count = (uint32_t)length_of(run);
    const Line line = mean_line(steps, run);
    Arena arena = {0};
    Smoother smoother = smoother_make(&arena, count);
    if (work_has_memory(work, &arena)) {
        for (uint32_t k = 0; k < count; ++k) {
            const Step* step = &steps[run.first + k];
            smoother_observe(&smoother, k, step->offset - line.offset - line.slope * k * STEP,
                             pow((double)step->score / SPREAD, 2));
        }
        smoother_solve(&smoother, 2, 1 / (pow(SLOPE_DOUBT * STEP, 2) * count));
        for (uint32_t k = 0; k < count; ++k) {
            offsets[k + 1] = decimation * (smoother.curve[k] + line.offset + line.slope * k * STEP);
        }
        const double rise = (offsets[count] - offsets[1]) / (count - 1);
        offsets[0] = offsets[1] - rise;
        offsets[count + 1] = offsets[count] + rise;
    }
    arena_free(&arena);
}

static Passage passage_of(Arena* arena, Work* work, const Follower* follower, Range run)
{
    const uint32_t decimation = follower->probe->primary->decimation;
    const int64_t spacing = (int64_t)STEP * decimation;
    const uint32_t knots = (uint32_t)length_of(run) + 2;
    const Passage passage = {
        .frames = {run.first * spacing, (run.end - 1) * spacing},
        .timing = {(double)((run.first - 1) * spacing), (double)spacing, knots,
                   ARENA_NEW(arena, double, knots)},
    };
    if (work_has_memory(work, arena)) {
        smooth(work, follower->steps, run, decimation, passage.timing.offsets);
    }
    return passage;
}

Alignment passages_from_steps(Arena* arena, Work* work, Follower* follower)
{
    Alignment alignment = {.passages = ARENA_NEW(arena, Passage, drop_strays(follower))};
    Range run = {0, 0};
    while (work_has_memory(work, arena) && next_run(follower, run.end, &run)) {
        drop_slips(follower->steps, run);
        alignment.passages[alignment.count++] = passage_of(arena, work, follower, run);
    }
    return alignment;
}

Alignment passages_from_line(Arena* arena, Work* work, const Sketch* primary, Line line,
                             Range stretch)
{
    Passage* passage = ARENA_NEW(arena, Passage, 1);
    double* offsets = ARENA_NEW(arena, double, 2);
    if (!work_has_memory(work, arena) || length_of(stretch) == 0) {
        return (Alignment){0};
    }
    const uint32_t decimation = primary->decimation;
    offsets[0] = decimation * line_at(line, 0).offset;
    offsets[1] = decimation * line_at(line, stretch.end).offset;
    *passage = (Passage){{stretch.first * decimation, stretch.end * decimation},
                         {0, (double)(stretch.end * decimation), 2, offsets}};
    return (Alignment){.passages = passage, .count = 1};
}
