#include "host-test/host/instance.h"

#include <math.h>
#include <stdlib.h>

Instance* instance_new(const Plugin* plugin, double rate, const LV2_Feature* const* features,
                       Error* error)
{
    Instance* instance = calloc(1, sizeof *instance);
    if (!instance || !(instance->lilv = lilv_plugin_instantiate(plugin->lilv, rate, features))) {
        error_set(error, "cannot start %s at %g Hz", plugin->uri, rate);
        free(instance);
        return NULL;
    }
    instance->plugin = plugin;
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        instance->values[i] = isnan(control->initial) ? 0.0F : control->initial;
        lilv_instance_connect_port(instance->lilv, control->port, &instance->values[i]);
    }
    return instance;
}

void instance_free(Instance* instance)
{
    if (instance) {
        instance_deactivate(instance);
        lilv_instance_free(instance->lilv);
        free(instance);
    }
}

void instance_activate(Instance* instance)
{
    if (!instance->active) {
        lilv_instance_activate(instance->lilv);
        instance->active = true;
    }
}

void instance_deactivate(Instance* instance)
{
    if (instance->active) {
        lilv_instance_deactivate(instance->lilv);
        instance->active = false;
    }
}

bool instance_set(Instance* instance, const char* symbol, float value)
{
    const ControlPort* control = plugin_control(instance->plugin, symbol);
    if (!control || control->output) {
        return false;
    }
    instance->values[control - instance->plugin->controls] = value;
    return true;
}

float instance_get(const Instance* instance, const char* symbol)
{
    const ControlPort* control = plugin_control(instance->plugin, symbol);
    return control ? instance->values[control - instance->plugin->controls] : NAN;
}

void instance_set_all(Instance* instance, const float values[MAX_CONTROLS])
{
    for (uint32_t i = 0; i < instance->plugin->control_count; ++i) {
        if (!isnan(values[i]) && !instance->plugin->controls[i].output) {
            instance->values[i] = values[i];
        }
    }
}

void instance_run(Instance* instance, float* const primary[], float* const reference[],
                  float* const out[], uint32_t frames)
{
    const Plugin* plugin = instance->plugin;
    for (uint32_t p = 0; p < plugin->primaries; ++p) {
        lilv_instance_connect_port(instance->lilv, plugin->primary[p].port, primary[p]);
        lilv_instance_connect_port(instance->lilv, plugin->out[p].port, out[p]);
    }
    for (uint32_t r = 0; r < plugin->references; ++r) {
        lilv_instance_connect_port(instance->lilv, plugin->reference[r].port, reference[r]);
    }
    lilv_instance_run(instance->lilv, frames);
}
