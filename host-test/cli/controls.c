#include "host-test/cli/controls.h"

#include "dsp/base/settings.h"
#include "dsp/jobs/hum.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* By how much of itself 1 - lambda may change when `forgetting` is rounded to a float. */
static const double LAMBDA_TOLERANCE = 0.01;

/* `forgetting` is the weight that data keeps over this time. */
static const double FORGETTING_S = 0.1;

static const ScalePoint SWITCH_NAMES[] = {{"off", 0}, {"on", 1},    {"no", 0},
                                          {"yes", 1}, {"false", 0}, {"true", 1}};

/* What the literature calls some algorithms, beside their labels. */
static const ScalePoint SHORT_NAMES[] = {{"subband", ALGORITHM_SUBBAND},
                                         {"FTF", ALGORITHM_FTF},
                                         {"Chandrasekhar", ALGORITHM_FAST_ARRAY},
                                         {"APA", ALGORITHM_AFFINE_PROJECTION}};

/* A number alone would be the control's value, 0 to 2. */
static const ScalePoint MAINS_NAMES[] = {
    {"auto", MAINS_AUTOMATIC}, {"50", MAINS_50_HZ}, {"60", MAINS_60_HZ}};

Choices choices_none(void)
{
    Choices choices;
    for (uint32_t i = 0; i < MAX_CONTROLS; ++i) {
        choices.values[i] = NAN;
    }
    return choices;
}

float choices_get(const Choices* choices, const Plugin* plugin, const char* symbol)
{
    const ControlPort* control = plugin_control(plugin, symbol);
    return control ? choices->values[control - plugin->controls] : NAN;
}

const ControlPort* control_find(const Plugin* plugin, const char* name, Error* error)
{
    Text known = {""};
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        if (text_same_name(name, control->symbol) || text_same_name(name, control->name)) {
            return control;
        }
        if (!control->output) {
            text_list(&known, control->symbol);
        }
    }
    error_set(error, "unknown control '%s': the controls are %s", name, known.bytes);
    return NULL;
}

Text control_format(const ControlPort* control, float value)
{
    Text text;
    const char* name = control->toggled       ? SWITCH_NAMES[value > 0].label
                       : control->enumeration ? control_label(control, value)
                                              : NULL;
    if (name) {
        snprintf(text.bytes, TEXT_SIZE, "%s", name);
    } else {
        snprintf(text.bytes, TEXT_SIZE, "%.7g%s%s", (double)value, *control->unit ? " " : "",
                 control->unit);
    }
    return text;
}

static bool find_name(const ScalePoint* points, size_t count, const char* name, float* value)
{
    for (size_t i = 0; i < count; ++i) {
        if (text_same_name(name, points[i].label)) {
            *value = points[i].value;
            return true;
        }
    }
    return false;
}

static bool refuse(const ControlPort* control, const char* text, Error* error)
{
    if (control->toggled) {
        return FAIL(error, "%s cannot be '%s': it is on or off (1 or 0)", control->symbol, text);
    }
    Text names = {""};
    for (uint32_t i = 0; control->enumeration && i < control->point_count; ++i) {
        text_list(&names, control->points[i].label);
    }
    const Text maximum = control_format(&(ControlPort){.unit = control->unit}, control->maximum);
    return FAIL(error, "%s cannot be '%s': it takes a %snumber from %g to %s%s%s%s",
                control->symbol, text, control->integer ? "whole " : "", (double)control->minimum,
                maximum.bytes, *names.bytes ? ", or one of: " : "", names.bytes,
                strchr(text, ',') ? ", written without a comma" : "");
}

static bool parse_value(const ControlPort* control, const char* text, float* value, Error* error)
{
    const size_t switch_names = control->toggled ? sizeof SWITCH_NAMES / sizeof *SWITCH_NAMES : 0;
    const size_t short_names =
        strcmp(control->symbol, "algorithm") == 0 ? sizeof SHORT_NAMES / sizeof *SHORT_NAMES : 0;
    const size_t mains_names =
        strcmp(control->symbol, "mains") == 0 ? sizeof MAINS_NAMES / sizeof *MAINS_NAMES : 0;
    if (find_name(control->points, control->point_count, text, value) ||
        find_name(SHORT_NAMES, short_names, text, value) ||
        find_name(MAINS_NAMES, mains_names, text, value) ||
        find_name(SWITCH_NAMES, switch_names, text, value)) {
        return true;
    }
    double number = 0;
    if (!text_number(text, control->unit, &number) || fabs(number) > (double)FLT_MAX ||
        (float)number < control->minimum || (float)number > control->maximum ||
        ((control->integer || control->toggled) && number != floor(number))) {
        return refuse(control, text, error);
    }
    *value = (float)number;
    return true;
}

bool choices_set(Choices* choices, const Plugin* plugin, const char* symbol, const char* text,
                 Error* error)
{
    const ControlPort* control = control_find(plugin, symbol, error);
    if (control && control->output) {
        return FAIL(error, "%s is a reading, and cannot be set", control->symbol);
    }
    return control &&
           parse_value(control, text, &choices->values[control - plugin->controls], error);
}

static bool assign(Choices* choices, const Plugin* plugin, const char* assignment, Error* error)
{
    Text copy = text_valid(assignment);
    char* equals = strchr(copy.bytes, '=');
    if (!equals) {
        return FAIL(error, "'%s' is not of the form SYMBOL=VALUE, such as adapt=off", assignment);
    }
    *equals = '\0';
    return choices_set(choices, plugin, text_trim(copy.bytes), text_trim(equals + 1), error);
}

void choices_unscale_order(Choices* choices, const Plugin* plugin)
{
    const ControlPort* scale = plugin_control(plugin, "scale");
    if (scale && !isnan(choices_get(choices, plugin, "order")) &&
        isnan(choices_get(choices, plugin, "scale"))) {
        choices->values[scale - plugin->controls] = 0;
    }
}

const char* preset_short_name(const Preset* preset)
{
    const char* name = preset->uri + strlen(preset->uri);
    while (name > preset->uri && !strchr("#:/", name[-1])) {
        --name;
    }
    return name;
}

bool choices_take_preset(Choices* choices, const Plugin* plugin, const char* name, Error* error)
{
    Text known = {""};
    for (uint32_t i = 0; i < plugin->preset_count; ++i) {
        const Preset* preset = &plugin->presets[i];
        if (text_same_name(name, preset->label) ||
            text_same_name(name, preset_short_name(preset))) {
            memcpy(choices->values, preset->values, sizeof choices->values);
            return true;
        }
        text_list(&known, preset_short_name(preset));
    }
    return plugin->preset_count > 0
               ? FAIL(error, "unknown preset '%s': the presets are %s", name, known.bytes)
               : FAIL(error, "unknown preset '%s': the %s plugin needs none", name, plugin->name);
}

bool choices_from_options(Choices* choices, const Plugin* plugin, const Options* options,
                          Error* error)
{
    Choices own = choices_none();
    bool good = (!options->algorithm ||
                 choices_set(&own, plugin, "algorithm", options->algorithm, error)) &&
                (!options->order || choices_set(&own, plugin, "order", options->order, error));
    for (uint32_t i = 0; good && i < options->settings.count; ++i) {
        good = assign(&own, plugin, options->settings.items[i], error);
    }
    if (good && options->lambda && !isnan(choices_get(&own, plugin, "forgetting"))) {
        return FAIL(error, "--lambda and forgetting set the same thing: give only one");
    }
    if (options->preset) {
        choices_unscale_order(&own, plugin);
    }
    *choices = choices_none();
    good =
        good && (!options->preset || choices_take_preset(choices, plugin, options->preset, error));
    for (uint32_t i = 0; i < MAX_CONTROLS; ++i) {
        choices->values[i] = isnan(own.values[i]) ? choices->values[i] : own.values[i];
    }
    return good;
}

bool lambda_parse(const char* text, double* lambda, Error* error)
{
    return (text_number(text, "", lambda) && *lambda > 0 && *lambda <= 1) ||
           FAIL(error, "--lambda cannot be '%s': it takes a number above 0, up to 1", text);
}

bool choices_take_lambda(Choices* choices, const Plugin* plugin, const Options* options,
                         double rate, Error* error)
{
    if (!options->lambda) {
        return true;
    }
    double lambda = 1;
    const ControlPort* control = control_find(plugin, "forgetting", error);
    if (!control || !lambda_parse(options->lambda, &lambda, error)) {
        return false;
    }
    const double frames = FORGETTING_S * rate;
    const float forgetting = (float)pow(lambda, frames);
    if (forgetting < FLT_MIN) {
        const double least = ceil(1e5 * pow((double)FLT_MIN, 1 / frames)) / 1e5;
        return FAIL(error,
                    "--lambda %s is too small for the forgetting control, a float, to hold: "
                    "at %g Hz the least is %.5f",
                    options->lambda, rate, least);
    }
    if (fabs(pow((double)forgetting, 1 / frames) - lambda) > LAMBDA_TOLERANCE * (1 - lambda)) {
        return FAIL(error,
                    "--lambda %s is too close to 1 for the forgetting control, a float, to hold: "
                    "at %g Hz give 1, or stay %.0e below it",
                    options->lambda, rate, (double)FLT_EPSILON / (2 * LAMBDA_TOLERANCE * frames));
    }
    choices->values[control - plugin->controls] = forgetting;
    return true;
}
