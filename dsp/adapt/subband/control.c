#include "dsp/adapt/subband/control.h"

#include "dsp/base/numbers.h"

/* Until the analysis window has filled, after a start or with a new estimate. */
static const uint32_t SETTLING_CYCLES = 3;

/* No band's level is believed above this many times the level of all together. */
static const double CEILING = 4;
static const double HIGHEST_CEILING = 1e8;

/* An echo is found when the held taps predict the primary, so many deviations above chance and with
 * such a slope. It is lost when the slope stays low. */
static const double FIT_S = 0.5;
static const double FOUND_DEVIATIONS = 12;
static const double FOUND_SLOPE = 0.25;
static const double LOST_SLOPE = 0.1;
static const double LOST_AFTER_S = 0.4;
static const double LEAST_FIT_POWER = 3; /* about so many samples of clear echo in a cycle */

/* It is lost too when the reference plays, and the path is this small against the level, and not
 * seen to fit. Such a path would hold the prior down for ever. */
static const double NEGLIGIBLE = 0.003;
static const double CONFIRMING_DEVIATIONS = 8;
static const double IDLE_FOR_S = 1.5;

/* The path is moving when the way that the taps have been going predicts their error. Between these
 * deviations P is reopened, at a rate times the misfit's power. */
static const double TREND_S = 0.1;
static const double SUSPECT_DEVIATIONS = 10;
static const double CERTAIN_DEVIATIONS = 18;
static const double RESET_PER_S = 30;

/* The process_noise, per second, is steered until the trend stands at USUAL_DEVIATIONS. A still
 * room ends at the least, and a warming loudspeaker or a swaying microphone near the most. */
static const double LEAST_PROCESS_NOISE = 1e-6;
static const double MOST_PROCESS_NOISE = 0.05;
static const double USUAL_DEVIATIONS = 1.1;
static const double STEERING_PER_S = 2; /* per deviation */
static const double MOST_STEERING = 3;  /* deviations */

/* A change of gain is believed from so many deviations on. It takes effect a cycle late, so only
 * a share of it is taken at once. */
static const double GAIN_DEVIATIONS = 6;
static const double GAIN_STEP = 0.4;

/* A new path takes about so long to learn, and one that is reopened this fast is as good as new. */
static const double CONVERGENCE_S = 3;
static const double FAST_RESET = 0.3;

/* Of the prior: the variance that is left to the taps of a path that the bands begin from. */
static const float PATH_DOUBT = 5e-4F;
static const float SKETCH_DOUBT = 1; /* only a place to begin */

/* Band taps hold a given path only to some -35 dB at first. So that path stays in use for this much
 * echo, unless it is reopened or scaled by more than these. */
static const double WAIT_S = 1;
static const float NOTABLE_RESET = 1e-3F;
static const float NOTABLE_SCALING = 0.02F;

/* A path that wanders less is published only every other cycle. */
static const float CALM_PROCESS_NOISE = 1e-3F;

/* While no echo is found, the bands begin again if the ceiling falls this many times, or their
 * trend is this far against them: they have learned a talker over a silent reference. So they do if
 * a trend sets in after a long search. */
static const float MISLEADING_FALL = 30;
static const double MISLEADING_DEVIATIONS = 25;
static const double LONG_SEARCH_S = 1.5;
static const double RETURN_DEVIATIONS = 10;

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

void adaptation_control_start(AdaptationControl* control, Origin origin)
{
    const bool found = origin != ORIGIN_NOTHING;
    const bool trusted = origin == ORIGIN_PATH;
    *control = (AdaptationControl){
        .rules = {.scale = 1, .trust = found, .doubt = trusted ? PATH_DOUBT : SKETCH_DOUBT},
        .fresh = true,
        .found = found,
        .news = !trusted,
        .process_noise = LEAST_PROCESS_NOISE,
        .converging_s = CONVERGENCE_S,
        .waiting_s = trusted ? WAIT_S : 0,
        .heard_s = trusted ? CONVERGENCE_S : 0,
    };
}

bool adaptation_control_is_young(const AdaptationControl* control)
{
    return control->heard_s < CONVERGENCE_S;
}

static bool hears_echo(const AdaptationControl* control)
{
    return total(&control->evidence.fit.power) > LEAST_FIT_POWER;
}

static void look_for_echo(AdaptationControl* control, double seconds)
{
    Finding* fit = &control->fit;
    pool(fit, &control->evidence.fit, retention(seconds, FIT_S));
    if (!control->found && deviations(fit) > FOUND_DEVIATIONS && slope(fit) > FOUND_SLOPE) {
        control->found = true;
        control->converging_s = CONVERGENCE_S;
    }
    control->heard_s =
        fmin(CONVERGENCE_S, control->heard_s + (control->found && hears_echo(control)) * seconds);
    control->rules.trust = control->found;
}

/* A talker over a silent reference makes the level seem endless. A known path says better. */
static float ceiling_of(const AdaptationControl* control)
{
    const Evidence* evidence = &control->evidence;
    const double known = control->found ? total(&evidence->energy) : (double)INFINITY;
    const double level = fmin(total(&evidence->cross), known) / (total(&evidence->square) + 1e-36);
    return (float)fmin(HIGHEST_CEILING, CEILING * level);
}

static void look_for_movement(AdaptationControl* control, double seconds)
{
    Finding* trend = &control->trend;
    pool(trend, &control->evidence.trend, retention(seconds, TREND_S));
    const double alarm =
        (deviations(trend) - SUSPECT_DEVIATIONS) / (CERTAIN_DEVIATIONS - SUSPECT_DEVIATIONS);
    const double reset = RESET_PER_S * clamp(alarm, 0, 1) * slope(trend) * slope(trend);
    const double lag = clamp(deviations(trend) - USUAL_DEVIATIONS, -MOST_STEERING, MOST_STEERING);
    control->process_noise = clamp(control->process_noise * exp(STEERING_PER_S * seconds * lag),
                                   LEAST_PROCESS_NOISE, MOST_PROCESS_NOISE);
    control->converging_s =
        fmax(control->converging_s - seconds, CONVERGENCE_S * fmin(1, reset / FAST_RESET));
    control->rules.reset = (float)reset;
    control->rules.process_noise = (float)(control->process_noise + reset);
}

/* Scaling the taps keeps their depth, which learning the louder path anew would lose. */
static void look_for_gain(AdaptationControl* control)
{
    Finding gain = {0};
    pool(&gain, &control->evidence.gain, 0);
    const double belief = clamp(fabs(deviations(&gain)) / GAIN_DEVIATIONS - 1, 0, 1);
    const double change = belief * clamp(slope(&gain), -0.5, 1);
    const bool settled = control->found && control->age == SETTLING_CYCLES;
    control->rules.scale = (float)(1 + settled * GAIN_STEP * change);
}

static void decide_on_publishing(AdaptationControl* control, double seconds)
{
    BandRules* rules = &control->rules;
    if (!control->found || rules->reset > NOTABLE_RESET ||
        fabsf(rules->scale - 1) > NOTABLE_SCALING) {
        control->waiting_s = 0;
    } else if (hears_echo(control)) {
        control->waiting_s = fmax(0, control->waiting_s - seconds);
    }
    const bool in_use = control->found && control->waiting_s == 0;
    control->published = in_use ? min_u32(control->published + 1, SETTLING_CYCLES) : 0;
    rules->correcting = control->published == SETTLING_CYCLES ? 1 : 0;
    const bool calm = control->converging_s == 0 && rules->process_noise < CALM_PROCESS_NOISE &&
                      rules->scale == 1;
    control->news = control->waiting_s == 0 && !(calm && control->news);
}

/* Whether the echo that was found is gone, or is not the one that the taps describe. */
static bool is_lost(AdaptationControl* control, double seconds, bool playing)
{
    const Evidence* evidence = &control->evidence;
    const bool fits = slope(&control->fit) > LOST_SLOPE;
    const bool confirmed = fits && deviations(&control->fit) > CONFIRMING_DEVIATIONS;
    const bool negligible = total(&evidence->energy) < NEGLIGIBLE * total(&evidence->cross);
    control->doubted_s = fits ? 0 : control->doubted_s + hears_echo(control) * seconds;
    control->idle_s = confirmed ? 0 : control->idle_s + (playing && negligible) * seconds;
    return control->doubted_s > LOST_AFTER_S || control->idle_s > IDLE_FOR_S;
}

/* Whether what the bands have learned while no echo was found now stands in their way. */
static bool is_misled(AdaptationControl* control, double seconds)
{
    const float ceiling = control->rules.ceiling;
    const double trend = deviations(&control->trend);
    control->searched_s += seconds;
    if (control->age == SETTLING_CYCLES) {
        control->top_ceiling = fmaxf(control->top_ceiling, ceiling);
    }
    return ceiling * MISLEADING_FALL < control->top_ceiling || trend < -MISLEADING_DEVIATIONS ||
           (control->searched_s > LONG_SEARCH_S && trend > RETURN_DEVIATIONS);
}

/* No input should overflow a band. If one ever does, it shows in these sums. */
static bool is_broken(const AdaptationControl* control)
{
    return !isfinite(control->fit.sum + control->trend.sum + total(&control->evidence.energy));
}

void adaptation_control_conclude(AdaptationControl* control, double seconds, double memory,
                                 bool playing)
{
    control->age = min_u32(control->age + 1, SETTLING_CYCLES);
    look_for_echo(control, seconds);
    control->rules.ceiling = ceiling_of(control);
    look_for_movement(control, seconds);
    look_for_gain(control);
    decide_on_publishing(control, seconds);
    if (is_broken(control) ||
        (control->found ? is_lost(control, seconds, playing) : is_misled(control, seconds))) {
        adaptation_control_start(control, ORIGIN_NOTHING);
    }
    control->rules.forgetting = (float)(1 / memory);
    control->evidence = (Evidence){0};
}
