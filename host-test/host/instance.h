/* A running plugin, with a value behind each of its controls. */
#pragma once

#include "host-test/host/plugin.h"

typedef struct {
    const Plugin* plugin;
    LilvInstance* lilv;
    bool active;
    float values[MAX_CONTROLS]; /* in the order of the plugin's controls */
} Instance;

/* Not yet active, with default controls. `features` is URID_FEATURES, which state needs, or NULL
 * for none. lilv lets only one thread at a time make or free the instances of a bundle. */
Instance* instance_new(const Plugin* plugin, double rate, const LV2_Feature* const* features,
                       Error* error);

void instance_free(Instance* instance);

/* Each does nothing if the instance is already so. */
void instance_activate(Instance* instance);
void instance_deactivate(Instance* instance);

/* Takes any value, in range or not. False if there is no such input. */
bool instance_set(Instance* instance, const char* symbol, float value);

/* NaN if there is no such control. */
float instance_get(const Instance* instance, const char* symbol);

/* Sets every input whose entry in `values`, such as a preset's, is not NaN. */
void instance_set_all(Instance* instance, const float values[MAX_CONTROLS]);

/* One call of the plugin's run(). The buffers are connected as they are, NULL or aliased too. */
void instance_run(Instance* instance, float* const primary[], float* const reference[],
                  float* const out[], uint32_t frames);
