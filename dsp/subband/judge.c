#include "dsp/subband/judge.h"

#include "dsp/numbers.h"

/* Until the analysis window has filled, after a start or with a new estimate. */
static const uint32_t SETTLING_CYCLES = 4;

/* No band's level is believed above this many times the level of all together. */
#define CEILING TUNE(ceil, 5)
static const double HIGHEST_CEILING = 1e8;

/* An echo is found when the held taps predict the primary, so many deviations above chance and with
 * such a slope. It is lost when the slope stays low. */
static const double FIT_S = 0.5;
static const double FOUND_DEVIATIONS = 12;
#define FOUND_SLOPE TUNE(fon, 0.4)
#define LOST_SLOPE TUNE(foff, 0.2)
static const double LOST_AFTER_S = 0.4;
static const double LEAST_FIT_POWER = 3; /* about so many samples of clear echo in a cycle */

/* The path is moving when the way that the taps have been going predicts their error. Between these
 * deviations P is reopened, at a rate times the misfit's power. */
static const double TREND_S = 0.1;
#define SUSPECT_DEVIATIONS TUNE(z0, 12)
#define CERTAIN_DEVIATIONS TUNE(z1, 20)
#define REOPENING_PER_S TUNE(open, 30)

/* The wander, per second, is steered until the trend stands at USUAL_DEVIATIONS. A still room
 * ends at the least, and a warming loudspeaker or a swaying microphone near the most. */
static const double LEAST_WANDER = 1e-6;
static const double MOST_WANDER = 0.02;
#define USUAL_DEVIATIONS TUNE(qz, 1.2)
static const double STEERING_PER_S = 2; /* per deviation */
static const double MOST_STEERING = 3;  /* deviations */

/* A change of gain is believed by half at so many deviations. It takes effect a cycle late, so only
 * a share of it is taken at once. */
static const double GAIN_DEVIATIONS = 10;
static const double GAIN_STEP = 0.4;

/* A new path takes about so long to learn, and one that is reopened this fast is as good as new. */
static const double HASTE_S = 2.5;
static const double HASTY_REOPENING = 0.3;

/* Band taps hold a given path only to some -35 dB at first. So that path stays in use for this much
 * echo, unless it is reopened or scaled by more than these. */
static const double WAIT_S = 1;
static const float NOTABLE_REOPENING = 1e-3F;
static const float NOTABLE_SCALING = 0.02F;

/* While no echo is found, the bands begin again if the ceiling falls this many times: they have
 * learned a talker over a silent reference. So they do if a trend sets in after a long search. */
static const float MISLEADING_FALL = 30;
static const double LONG_SEARCH_S = 1.5;
#define RETURN_DEVIATIONS TUNE(srz, 10)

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
    return finding->sum / (finding->power + 1e-9);
}

static double deviations(const Finding* finding)
{
    return finding->sum / sqrt(finding->scatter + 1e-9);
}

void judge_start(Judge* judge, bool found)
{
    *judge = (Judge){
        .rules = {.scale = 1, .trust = found},
        .fresh = true,
        .found = found,
        .wander = LEAST_WANDER,
        .haste_s = HASTE_S,
        .waiting_s = found ? WAIT_S : 0,
    };
}

static bool hears_echo(const Judge* judge)
{
    return total(&judge->evidence.fit.power) > LEAST_FIT_POWER;
}

static void look_for_echo(Judge* judge, double seconds)
{
    const Evidence* evidence = &judge->evidence;
    Finding* fit = &judge->fit;
    pool(fit, &evidence->fit, retention(seconds, FIT_S));
    if (!judge->found && deviations(fit) > FOUND_DEVIATIONS && slope(fit) > FOUND_SLOPE) {
        judge->found = true;
        judge->haste_s = HASTE_S;
    }
    const bool empty = total(&evidence->energy) == 0 && total(&evidence->cross) > 0;
    if (slope(fit) > LOST_SLOPE) {
        judge->doubted_s = 0;
    } else if (hears_echo(judge) || empty) {
        judge->doubted_s += seconds;
    }
    judge->found &= judge->doubted_s < LOST_AFTER_S;
    judge->rules.trust = judge->found;
    TRACE(3, deviations(fit));
    TRACE(4, slope(fit));
}

/* A talker over a silent reference makes the level seem endless. A known path says better. */
static float ceiling_of(const Judge* judge)
{
    const Evidence* evidence = &judge->evidence;
    const double known = judge->found ? total(&evidence->energy) : (double)INFINITY;
    const double level = fmin(total(&evidence->cross), known) / (total(&evidence->square) + 1e-36);
    return (float)fmin(HIGHEST_CEILING, CEILING * level);
}

static void look_for_movement(Judge* judge, double seconds)
{
    Finding* trend = &judge->trend;
    pool(trend, &judge->evidence.trend, retention(seconds, TREND_S));
    const double alarm =
        (deviations(trend) - SUSPECT_DEVIATIONS) / (CERTAIN_DEVIATIONS - SUSPECT_DEVIATIONS);
    const double reopening = REOPENING_PER_S * clamp(alarm, 0, 1) * slope(trend) * slope(trend);
    const double lag = clamp(deviations(trend) - USUAL_DEVIATIONS, -MOST_STEERING, MOST_STEERING);
    judge->wander =
        clamp(judge->wander * exp(STEERING_PER_S * seconds * lag), LEAST_WANDER, MOST_WANDER);
    judge->haste_s = fmax(judge->haste_s - seconds, HASTE_S * fmin(1, reopening / HASTY_REOPENING));
    judge->rules.reopening = (float)reopening;
    judge->rules.wander = (float)(judge->wander + reopening);
    TRACE(0, deviations(trend));
    TRACE(5, log10(judge->rules.wander));
}

/* Scaling the taps keeps their depth, which learning the louder path anew would lose. */
static void look_for_gain(Judge* judge)
{
    Finding gain = {0};
    pool(&gain, &judge->evidence.gain, 0);
    const double odds = pow(deviations(&gain) / GAIN_DEVIATIONS, 4);
    const double change = clamp(slope(&gain), -0.5, 1) * odds / (1 + odds);
    const bool settled = judge->found && judge->age == SETTLING_CYCLES;
    judge->rules.scale = (float)(1 + settled * GAIN_STEP * change);
    TRACE(19, judge->rules.scale);
}

static void wait_for_bands(Judge* judge, double seconds)
{
    BandRules* rules = &judge->rules;
    if (!judge->found || rules->reopening > NOTABLE_REOPENING ||
        fabsf(rules->scale - 1) > NOTABLE_SCALING) {
        judge->waiting_s = 0;
    } else if (hears_echo(judge)) {
        judge->waiting_s = fmax(0, judge->waiting_s - seconds);
    }
    const bool in_use = judge->found && judge->waiting_s == 0;
    judge->published = in_use ? min_u32(judge->published + 1, SETTLING_CYCLES) : 0;
    rules->correcting = judge->published == SETTLING_CYCLES;
}

/* Whether what the bands have learned while no echo was found now stands in their way. */
static bool is_misled(Judge* judge, double seconds)
{
    const float ceiling = judge->rules.ceiling;
    judge->searched_s = judge->found ? 0 : judge->searched_s + seconds;
    judge->top_ceiling = judge->found ? 0 : fmaxf(judge->top_ceiling, ceiling);
    return ceiling * MISLEADING_FALL < judge->top_ceiling ||
           (judge->searched_s > LONG_SEARCH_S && deviations(&judge->trend) > RETURN_DEVIATIONS);
}

/* No input should overflow a band. If one ever does, it shows in these sums. */
static bool is_broken(const Judge* judge)
{
    return !isfinite(judge->fit.sum + judge->trend.sum + total(&judge->evidence.energy));
}

void judge_conclude(Judge* judge, double seconds, double memory)
{
    judge->age = min_u32(judge->age + 1, SETTLING_CYCLES);
    look_for_echo(judge, seconds);
    judge->rules.ceiling = ceiling_of(judge);
    look_for_movement(judge, seconds);
    look_for_gain(judge);
    wait_for_bands(judge, seconds);
    if (is_broken(judge) || is_misled(judge, seconds)) {
        judge_start(judge, false);
    }
    judge->rules.forgetting = (float)(1 / memory);
    judge->evidence = (Evidence){0};
}
