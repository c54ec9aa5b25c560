#include "dsp/subband/judge.h"

#include "dsp/numbers.h"

/* No band's level is believed above this many times the level of all together. */
#define CEILING TUNE(ceil, 5)
static const double HIGHEST_CEILING = 1e8;

/* An echo is found when the held taps predict the primary, so many deviations above chance and with
 * such a slope. It is lost when the slope is low on enough evidence. */
#define FIT_S TUNE(slows, 0.5)
#define FOUND_DEVIATIONS TUNE(fz, 12)
#define FOUND_SLOPE TUNE(fon, 0.4)
#define LOST_SLOPE TUNE(foff, 0.2)
static const double LOST_POWER = 30;

/* Until the convolver's estimate has filled the analysis window. */
static const uint32_t SETTLING_CYCLES = 4;

/* The path is moving when the way that the taps have been going predicts their error. Between these
 * deviations P is reopened, at a rate times the misfit's power. */
#define TREND_S TUNE(means, 0.1)
#define SUSPECT_DEVIATIONS TUNE(z0, 12)
#define CERTAIN_DEVIATIONS TUNE(z1, 20)
#define REOPENING_PER_S TUNE(open, 30)

/* A new path takes about so long to learn, and one that is reopened this fast is as good as new. */
#define HASTE_S TUNE(haste, 2.5)
#define HASTY_REOPENING TUNE(hre, 0.3) /* per second */

#define LEAST_WANDER TUNE(q0, 1e-6)
#define MOST_WANDER TUNE(q1, 0.02)

static double total(const RealLanes* lanes)
{
    return (double)lanes_sum(lanes);
}

static void pool(Finding* finding, const Regression* regression, double keep)
{
    finding->sum = keep * finding->sum + total(&regression->sum);
    finding->scatter = keep * keep * finding->scatter + total(&regression->scatter);
    finding->power = keep * finding->power + total(&regression->power);
}

static double slope(const Finding* finding)
{
    return finding->sum / (finding->power + 1e-30);
}

static double deviations(const Finding* finding)
{
    return finding->sum / sqrt(finding->scatter + 1e-36);
}

void judge_start(Judge* judge, bool found)
{
    *judge = (Judge){.found = found,
                     .fresh = true,
                     .wander = LEAST_WANDER,
                     .haste_s = HASTE_S,
                     .rules = {.scale = 1, .trust = found}};
}

static void look_for_echo(Judge* judge, double seconds)
{
    Finding* fit = &judge->fit;
    pool(fit, &judge->evidence.fit, retention(seconds, FIT_S));
    if (deviations(fit) > FOUND_DEVIATIONS && slope(fit) > FOUND_SLOPE) {
        judge->haste_s = judge->found ? judge->haste_s : HASTE_S;
        judge->found = true;
    } else if (slope(fit) < LOST_SLOPE && fit->power > LOST_POWER) {
        judge->found = false;
    }
    judge->cycles = judge->found ? min_u32(judge->cycles + 1, SETTLING_CYCLES) : 0;
    judge->rules.trust = judge->found;
    judge->rules.correcting = judge->cycles == SETTLING_CYCLES;
    TRACE(3, deviations(fit));
    TRACE(4, slope(fit));
}

static void look_for_change(Judge* judge, double seconds)
{
    Finding* trend = &judge->trend;
    pool(trend, &judge->evidence.trend, retention(seconds, TREND_S));
    const double alarm = clamp(
        (deviations(trend) - SUSPECT_DEVIATIONS) / (CERTAIN_DEVIATIONS - SUSPECT_DEVIATIONS), 0, 1);
    const double reopening = REOPENING_PER_S * alarm * slope(trend) * slope(trend);
    const double lag = clamp(deviations(trend) - TUNE(qz, 1), -3, 3);
    judge->wander =
        clamp(judge->wander * exp(TUNE(qg, 2) * seconds * lag), LEAST_WANDER, MOST_WANDER);
    judge->rules.reopening = (float)reopening;
    judge->haste_s = fmax(judge->haste_s - seconds, HASTE_S * fmin(1, reopening / HASTY_REOPENING));
    judge->rules.wander = (float)(judge->wander + reopening);
    TRACE(0, deviations(trend));

    TRACE(5, log10(judge->rules.wander));
}

static void look_for_gain(Judge* judge)
{
    Finding gain = {0};
    pool(&gain, &judge->evidence.gain, 0);
    const double ratio = pow(deviations(&gain) / TUNE(gz, 10), TUNE(gp, 4));
    const double change = clamp(slope(&gain), -0.5, 1) * ratio / (1 + ratio);
    judge->rules.scale = (float)(1 + judge->found * TUNE(gk, 0.4) * change);
    TRACE(18, deviations(&gain));
    TRACE(19, judge->rules.scale);
}

/* Whether what the bands have learned while no echo was found now stands in their way. */
static bool is_misled(Judge* judge, double seconds)
{
    if (judge->found) {
        judge->searched_s = 0;
        judge->first_ceiling = 0;
        return false;
    }
    const float ceiling = judge->rules.ceiling;
    judge->searched_s += seconds;
    judge->first_ceiling = fmaxf(judge->first_ceiling, ceiling);
    return ceiling * TUNE(mis, 30) < judge->first_ceiling ||
           (judge->searched_s > TUNE(srch, 2) && deviations(&judge->trend) > TUNE(srz, 16));
}

void judge_conclude(Judge* judge, double seconds, double memory)
{
    const double level = total(&judge->evidence.cross) / (total(&judge->evidence.square) + 1e-36);
    judge->rules.ceiling = (float)fmin(HIGHEST_CEILING, CEILING * level);
    judge->rules.forgetting = (float)(1 / memory);
    look_for_echo(judge, seconds);
    look_for_change(judge, seconds);
    look_for_gain(judge);

    judge->evidence = (Evidence){0};
    if (is_misled(judge, seconds)) {
        const BandRules rules = judge->rules;
        judge_start(judge, false);
        judge->rules.ceiling = rules.ceiling;
    }
}
