/* Control values as the user gives them: by symbol, by name and by preset. */
#pragma once

#include "host-test/cli/options.h"
#include "host-test/cli/text/text.h"
#include "host-test/host/plugin.h"

/* In the order of the plugin's controls. NaN for those that the user leaves alone. */
typedef struct {
    float values[MAX_CONTROLS];
} Choices;

Choices choices_none(void);

/* NaN if it is left alone. */
float choices_get(const Choices* choices, const Plugin* plugin, const char* symbol);

/* Takes --preset, then --algorithm, --order and each --set. */
bool choices_from_options(Choices* choices, const Plugin* plugin, const Options* options,
                          Error* error);

/* `text` is a number in range, on or off, or a scale point's name. */
bool choices_set(Choices* choices, const Plugin* plugin, const char* symbol, const char* text,
                 Error* error);

/* Makes a chosen `order` count plain taps, whatever a preset has set, unless `scale` is chosen. */
void choices_unscale_order(Choices* choices, const Plugin* plugin);

bool choices_take_preset(Choices* choices, const Plugin* plugin, const char* name, Error* error);

/* Takes --lambda, if it is given, as the `forgetting` that equals it at `rate`. */
bool choices_take_lambda(Choices* choices, const Plugin* plugin, const Options* options,
                         double rate, Error* error);

bool lambda_parse(const char* text, double* lambda, Error* error);

/* By its symbol or by the name that hosts show, in any letter case. Outputs are found too. */
const ControlPort* control_find(const Plugin* plugin, const char* name, Error* error);

/* A value as it can be typed: by its name, or with its unit. */
Text control_format(const ControlPort* control, float value);

/* The end of its URI. */
const char* preset_short_name(const Preset* preset);
