/* Between two microphones the offset steps by some milliseconds whenever another person speaks, and
 * that is no matter of the clock. So the speed is the slope within the passages, each of which has
 * an intercept of its own. Only a step that no room could explain is a break. */
#include "dsp/offline/debleed/clock.h"

static const double ROOM_S = 0.06;      /* 10 m, there and back */
static const double SPEED_DOUBT = 1e-4; /* between passages that lie far apart */
static const double SHORTEST_S = 1.5;   /* of the passages of a run together */
static const double STEP_S = 0.25;      /* between the points that are taken of a passage */
static const double SCATTER = 3e-5;     /* of a long passage's slope about the clock's */
static const double WANDER_S = 5e-5;    /* and of a short one's ends */

enum {
    ROUNDS = 8,
};

/* A passage, or a run of them, as a line of the common frame less the own against the own. */
typedef struct {
    Range own;
    double centre, lead, slope; /* the line has `lead` at the own frame `centre` */
    double heard;               /* frames */
} ClockRun;

static double lead_at(const ClockRun* run, double own)
{
    return run->lead + run->slope * (own - run->centre);
}

static Stretch stretch_holding(const Placement* guide, double own)
{
    uint32_t i = 0;
    while (i + 1 < guide->count &&
           stretch_to_own(&guide->stretches[i], (double)guide->stretches[i].frames.end) <= own) {
        ++i;
    }
    return guide->stretches[i];
}

/* The line of least squares through the passage. */
static ClockRun run_of(const Passage* passage, const Placement* guide, double rate)
{
    const double heard = (double)length_of(passage->frames);
    ClockRun run = {passage->frames, (double)passage->frames.first + heard / 2, .heard = heard};
    const Stretch via =
        stretch_holding(guide, run.centre + timing_offset(&passage->timing, run.centre));
    const int32_t points = (int32_t)(heard / rate / STEP_S) + 2;
    double spread = 0;
    for (int32_t k = 0; k < points; ++k) {
        const double way = heard * ((double)k / (points - 1) - 0.5);
        const double own = run.centre + way;
        const double lead =
            stretch_from_own(&via, own + timing_offset(&passage->timing, own)) - own;
        run.lead += lead / points;
        run.slope += way * lead;
        spread += way * way;
    }
    run.slope /= spread;
    return run;
}

/* The passages' mean slope, by their precision. One that spans a change of talker is an outlier,
 * which Cauchy's weights leave out. */
static double common_slope(const ClockRun* runs, uint32_t count, double rate)
{
    double slope = 0;
    for (int round = 0; round < ROUNDS; ++round) {
        double sum = 0;
        double weights = 0;
        for (const ClockRun* run = runs; run != runs + count; ++run) {
            const double doubt = WANDER_S * rate / run->heard;
            const double miss = round ? run->slope - slope : SCATTER;
            const double weight = run->heard / (doubt * doubt + miss * miss);
            sum += weight * run->slope;
            weights += weight;
        }
        slope = sum / weights;
    }
    return slope;
}

static bool continues(const ClockRun* run, const ClockRun* next, double rate)
{
    const double gap = (double)(next->own.first - run->own.end);
    return fabs(lead_at(run, next->centre) - next->lead) < ROOM_S * rate + SPEED_DOUBT * gap;
}

static void join(ClockRun* run, const ClockRun* next)
{
    const double share = next->heard / (run->heard + next->heard);
    run->centre += share * (next->centre - run->centre);
    run->lead += share * (next->lead - run->lead);
    run->heard += next->heard;
    run->own.end = next->own.end;
}

static bool follows(const ClockRun* run, const ClockRun* next)
{
    return (double)next->own.first + lead_at(next, (double)next->own.first) >=
           (double)run->own.end + lead_at(run, (double)run->own.end);
}

/* A passage that goes on from an earlier run shows that what lay between was a mistake. Returns
 * the number of runs, which take the passages' place. */
static uint32_t gather(ClockRun* runs, uint32_t count, double rate)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; ++i) {
        uint32_t k = kept;
        while (k > 0 && !continues(&runs[k - 1], &runs[i], rate)) {
            --k;
        }
        if (k > 0) {
            join(&runs[k - 1], &runs[i]);
            kept = k;
        } else {
            runs[kept++] = runs[i];
        }
    }
    return kept;
}

/* Time does not go back, so of two runs that say it does, the lesser goes. */
static uint32_t sift(ClockRun* runs, uint32_t count, double rate)
{
    uint32_t kept = 0;
    for (const ClockRun* run = runs; run != runs + count; ++run) {
        ClockRun inner = *run;
        inner.own = widened(run->own, -(int64_t)(STEP_S * rate));
        while (kept > 0 && !follows(&runs[kept - 1], &inner) && runs[kept - 1].heard < run->heard) {
            --kept;
        }
        if (run->heard >= SHORTEST_S * rate && (kept == 0 || follows(&runs[kept - 1], &inner))) {
            runs[kept++] = inner;
        }
    }
    return kept;
}

static Stretch stretch_of(const ClockRun* run)
{
    Stretch stretch = {.offset = -lead_at(run, 0) / (1 + run->slope),
                       .slope = 1 / (1 + run->slope) - 1};
    stretch.frames = (Range){llround(stretch_from_own(&stretch, (double)run->own.first)),
                             llround(stretch_from_own(&stretch, (double)run->own.end))};
    return stretch;
}

/* The time that both recorders have between two runs is shared out evenly. */
static void fill_gaps(const Placement* self, const ClockRun* runs, int64_t frames)
{
    Stretch* first = self->stretches;
    Stretch* last = first + self->count - 1;
    for (Stretch* before = first; before != last; ++before, ++runs) {
        const int64_t gap =
            min_i64(before[1].frames.first - before->frames.end, runs[1].own.first - runs->own.end);
        before->frames.end += gap / 2;
        before[1].frames.first -= gap / 2;
    }
    first->frames.first = (int64_t)floor(stretch_from_own(first, 0));
    last->frames.end = (int64_t)ceil(stretch_from_own(last, (double)frames));
}

Placement clock_fit(Arena* arena, Work* work, const Alignment* alignment, const Placement* guide,
                    int64_t frames, double rate)
{
    ClockRun* runs = ARENA_NEW(arena, ClockRun, alignment->count);
    Placement self = {ARENA_NEW(arena, Stretch, alignment->count), 0, true};
    if (!work_has_memory(work, arena) || alignment->count == 0 || alignment->guessed) {
        return self;
    }
    for (uint32_t i = 0; i < alignment->count; ++i) {
        runs[i] = run_of(&alignment->passages[i], guide, rate);
    }
    const double slope = common_slope(runs, alignment->count, rate);
    for (uint32_t i = 0; i < alignment->count; ++i) {
        runs[i].slope = slope;
    }
    self.count = sift(runs, gather(runs, alignment->count, rate), rate);
    for (uint32_t i = 0; i < self.count; ++i) {
        self.stretches[i] = stretch_of(&runs[i]);
    }
    if (self.count > 0) {
        fill_gaps(&self, runs, frames);
    }
    return self;
}
