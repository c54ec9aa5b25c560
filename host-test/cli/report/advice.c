#include "host-test/cli/report/advice.h"

#include "dsp/base/settings.h"
#include "host-test/cli/hosting.h"

#include <math.h>

#define USE_CLEAN "use 'quell clean', which lines the files up by itself"

/* Advice leaves this much before the echo's peak, for the sound that comes just ahead of it. */
static const double MARGIN_MS = 5;

static const double LOUDER_DB = 1;

/* A reduction under this is next to nothing, unless the echo is faint beside the wanted sound. */
static const double NEGLIGIBLE_DB = 1;

/* Removed sound this far below the primary is as good as none, however faint the echo. */
static const double INAUDIBLE_DB = 40;

/* A filter that reaches this depth in its best second is long enough, whatever is left. */
static const double DEEP_DB = 45;

/* A tail loses 3 dB in the time that holds half of it, so this many such times gain 24 dB. */
static const double TAIL_HALVINGS = 8;

/* What decides the lags that a filter covers. */
typedef struct {
    Reach reach;
    double delay_ms, lookahead_ms;
    bool align;
    bool renders; /* a fit cannot look ahead, and `quell clean` does not give its path */
} Coverage;

/* How to bring an echo at `lag_ms` into reach: by the controls if they go so far, and otherwise by
 * `quell clean`, or by editing the reference. */
static Error remedy(const Coverage* timing, double lag_ms)
{
    const Reach* reach = &timing->reach;
    const double margin_ms = fmin(MARGIN_MS, (reach->to_ms - reach->from_ms) / 4);
    const double first_ms = lag_ms - margin_ms;
    const double delay_ms = first_ms + timing->lookahead_ms;
    const double shift_s = (first_ms - reach->from_ms) / 1000;
    Error text;
    if (!timing->align && delay_ms >= -margin_ms && delay_ms <= MAX_DELAY_MS) {
        error_set(&text, "add --set delay=%.5g", fmax(delay_ms, 0));
    } else if (timing->renders && lag_ms < 0 && -lag_ms < MAX_LOOKAHEAD_MS) {
        error_set(&text, "add --set lookahead=%.5g%s", fmin(-first_ms, MAX_LOOKAHEAD_MS),
                  !timing->align && timing->delay_ms > 0 ? " --set delay=0" : "");
    } else if (timing->renders) {
        error_set(&text, USE_CLEAN);
    } else if (shift_s < 0) {
        error_set(&text, "cut %.4f s from the start of the reference", -shift_s);
    } else {
        error_set(&text, "put %.4f s of silence before the reference", shift_s);
    }
    return text;
}

static void warn_of_lag(const Coverage* timing, double lag_ms, Warnings* warnings)
{
    const Error advice = remedy(timing, lag_ms);
    if (lag_ms < 0 && -lag_ms <= MAX_DELAY_MS) {
        WARN(warnings, "swapped",
             "the inputs look swapped: the primary leads the reference by %.0f ms. The microphone "
             "comes first; for a reference that really is late, %s",
             ceil(-lag_ms), advice.message);
    } else {
        WARN(warnings, "out-of-reach",
             "the echo comes %.0f ms %s the reference, out of the filter's reach: %s", fabs(lag_ms),
             lag_ms < 0 ? "before" : "after", advice.message);
    }
}

/* Returns whether it warned. */
static bool warn_of_inputs(const Survey* survey, const Coverage* timing, Sighting echo,
                           Warnings* warnings)
{
    const Slice* whole = &survey->levels.whole;
    if (whole->energy[TRACK_PRIMARY] == 0) {
        WARN(warnings, "silent-primary", "the primary is silent");
    } else if (whole->energy[TRACK_REFERENCE] == 0) {
        WARN(warnings, "silent-reference", "the reference is silent, so nothing is removed");
    } else if (likeness_identical(&survey->likeness)) {
        WARN(warnings, "identical",
             "the inputs look identical: the reference should hold only the sound to remove");
    } else if (!isnan(echo.missed_ms)) {
        warn_of_lag(timing, echo.missed_ms, warnings);
    } else {
        return false;
    }
    return true;
}

static double value(const Instance* instance, const char* symbol)
{
    return (double)instance_get(instance, symbol);
}

/* The lag of the filter's last tap, where the render left it. */
static double end_ms(const Instance* instance, const Path* path)
{
    return 1000 * (path->delay + value(instance, "taps")) / path->rate;
}

static Coverage timing_of(const Instance* instance, const Path* path)
{
    Coverage timing = {.delay_ms = value(instance, "delay"),
                       .lookahead_ms = value(instance, "lookahead"),
                       .align = value(instance, "align") > 0,
                       .renders = true};
    const double from_ms = (timing.align ? 0 : timing.delay_ms) - timing.lookahead_ms;
    const double length_ms = 1000 * value(instance, "taps") / path->rate;
    timing.reach =
        (Reach){from_ms, timing.align ? fmax(from_ms + MAX_DELAY_MS, end_ms(instance, path))
                                      : from_ms + length_ms};
    return timing;
}

/* How to get a filter of at least `taps`. Only the default algorithm has no lower cap. */
static Error lengthening(const Instance* instance, double taps, double rate)
{
    const Length length = hosting_length(exp2(ceil(log2(taps))), rate);
    const bool scaled = value(instance, "scale") > 0;
    const bool subband = value(instance, "algorithm") == ALGORITHM_SUBBAND;
    if (subband && (double)length.order == value(instance, "order") && length.scale == scaled) {
        return (Error){"no filter is longer"};
    }
    const char* unscale = scaled ? " --set scale=off" : "";
    Error text;
    error_set(&text, "add --set order=%.0f%s%s", (double)length.order,
              length.scale ? " --set scale=on" : unscale,
              subband ? "" : " --set algorithm=subband");
    return text;
}

/* Returns whether it warned. */
static bool warn_of_length(Survey* survey, const Instance* instance, const Path* path,
                           Warnings* warnings)
{
    const double taps = value(instance, "taps");
    const double ms_per_tap = 1000 / path->rate;
    const double tail_ms = likeness_tail_ms(&survey->likeness, end_ms(instance, path));
    if (path->length == 0 || isnan(tail_ms) ||
        levels_best_db(&survey->levels) > DEEP_DB + value(instance, "suppress")) {
        return false;
    }
    const Error advice =
        lengthening(instance, taps + TAIL_HALVINGS * tail_ms / ms_per_tap, path->rate);
    WARN(warnings, "too-short", "the filter's %.4g ms are too short for the room's echo: %s",
         taps * ms_per_tap, advice.message);
    return true;
}

static bool removed_nothing(const Levels* levels, Sighting echo)
{
    const double below_db =
        slice_db(&levels->whole, TRACK_PRIMARY) - slice_db(&levels->whole, TRACK_REMOVED);
    return levels_best_db(levels) < NEGLIGIBLE_DB && (!echo.reached || below_db > INAUDIBLE_DB);
}

static const char* advice_for_nothing(const Instance* instance, const Path* path)
{
    if (value(instance, "enabled") <= 0) {
        return "add --set enabled=on";
    }
    if (path->length == 0 && value(instance, "adapt") <= 0) {
        return "add --set adapt=on";
    }
    return "unless the echo is very faint, check that the reference is what played during the "
           "take; if they start apart or run at different speeds, " USE_CLEAN;
}

void advise_render(Survey* survey, const Instance* instance, const Path* path, Warnings* warnings)
{
    const Coverage timing = timing_of(instance, path);
    const Sighting echo = likeness_sight_echo(&survey->likeness, timing.reach);
    const Levels* levels = &survey->levels;
    const double overall_db = slice_reduction_db(&levels->whole);
    if (warn_of_inputs(survey, &timing, echo, warnings)) {
        return;
    }
    if (overall_db < -LOUDER_DB) {
        WARN(warnings, "louder", "the output is %.1f dB louder than the primary%s", -overall_db,
             value(instance, "protect") > 0 ? "" : ": add --set protect=on");
    } else if (!warn_of_length(survey, instance, path, warnings) && removed_nothing(levels, echo)) {
        WARN(warnings, "nothing-removed", "next to nothing was removed, %.1f dB at best: %s",
             fmax(levels_best_db(levels), 0), advice_for_nothing(instance, path));
    }
}

void advise_fit(Survey* survey, Reach reach, Warnings* warnings)
{
    const Coverage timing = {.reach = reach, .delay_ms = reach.from_ms};
    warn_of_inputs(survey, &timing, likeness_sight_echo(&survey->likeness, reach), warnings);
}
