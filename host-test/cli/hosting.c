#include "host-test/cli/hosting.h"

#include "host-test/cli/controls.h"
#include "host-test/cli/files/path_file.h"
#include "host-test/cli/plugins.h"
#include "host-test/host/state.h"
#include "host-test/host/urids.h"
#include "plugin/jobs/echo.h"
#include "plugin/state/state.h"

#include <lv2/atom/atom.h>
#include <math.h>
#include <stdlib.h>

Layout hosting_path_layout(const Plugin* plugin, double rate)
{
    return (Layout){rate, plugin->primaries, max_u32(plugin->references, 1)};
}

static const StateFormat* format_of(const Instance* instance)
{
    return plugins_job(instance->plugin) == JOB_ECHO ? &ECHO_FORMAT : &FEEDBACK_FORMAT;
}

bool hosting_get_path(Instance* instance, Arena* arena, Path* path, Error* error)
{
    instance_deactivate(instance);
    const Layout layout = hosting_path_layout(instance->plugin, 0);
    State state = {0};
    const Property* saved =
        instance_save(instance, &state) == LV2_STATE_SUCCESS ? state_find(&state, STATE_KEY) : NULL;
    Model model = {0};
    const StateResult result =
        saved ? state_decode(format_of(instance), saved->value, saved->size, &layout, arena, &model)
              : STATE_FOREIGN;
    *path = model.path;
    state_clear(&state);
    return result == STATE_OK ||
           FAIL(error, "cannot read the plugin's state: %s", state_explain(result));
}

bool hosting_set_path(Instance* instance, const Path* path, Error* error)
{
    const Layout layout = hosting_path_layout(instance->plugin, 0);
    size_t size = 0;
    uint8_t* bytes = state_encode(format_of(instance), &layout, &(Model){.path = *path}, &size);
    State state = {0};
    const bool restored =
        bytes &&
        state_store(&state, urid_of(STATE_KEY), bytes, size, urid_of(LV2_ATOM__Chunk),
                    LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE) == LV2_STATE_SUCCESS &&
        instance_restore(instance, &state) == LV2_STATE_SUCCESS;
    state_clear(&state);
    free(bytes);
    return restored || FAIL(error, "the plugin refuses the path");
}

Length hosting_length(double taps, double rate)
{
    const bool scale = taps > MAX_ORDER_48K && rate > ORDER_RATE;
    const double order = ceil(scale ? taps * ORDER_RATE / rate : taps);
    return (Length){(float)fmin(order, MAX_ORDER_48K), scale};
}

static void grow_filter(Instance* instance, double taps, double rate)
{
    const double scale = instance_get(instance, "scale") > 0 ? rate / ORDER_RATE : 1;
    if (taps > scale * (double)instance_get(instance, "order")) {
        const Length length = hosting_length(taps, rate);
        instance_set(instance, "order", length.order);
        instance_set(instance, "scale", length.scale);
    }
}

/* An echo's filter grows to hold the path, up to `most_taps`. */
static bool load_path(Instance* instance, const Layout* layout, const char* name, double most_taps,
                      Error* error)
{
    Arena arena = {0};
    Path path;
    const bool echo = plugins_job(instance->plugin) == JOB_ECHO;
    bool loaded = path_file_load(name, layout, &arena, &path, error);
    if (loaded) {
        path.length = min_u32(path.length, state_max_taps(format_of(instance), path.rate));
        loaded = hosting_set_path(instance, &path, error);
    }
    if (loaded && echo) {
        const double taps = ceil(path.length * layout->rate / path.rate);
        grow_filter(instance, fmin(taps, most_taps), layout->rate);
    }
    arena_free(&arena);
    return loaded;
}

/* How far a loaded path may grow the filter. Below 48 kHz a preset gives fewer taps than its
 * `order` says, and a path that was saved with that many still loads whole. */
static double room_for_path(const Choices* choices, const Plugin* plugin, const Options* options)
{
    const double order = (double)choices_get(choices, plugin, "order");
    return isnan(order) ? MAX_ORDER : options->preset ? order : 0;
}

Instance* hosting_start(const Plugin* plugin, double rate, const Options* options, Error* error)
{
    Choices choices;
    if (!choices_from_options(&choices, plugin, options, error) ||
        !choices_take_lambda(&choices, plugin, options, rate, error)) {
        return NULL;
    }
    Instance* instance = instance_new(plugin, rate, URID_FEATURES, error);
    if (!instance) {
        return NULL;
    }
    instance_set_all(instance, choices.values);
    const double most_taps = room_for_path(&choices, plugin, options);
    const Layout layout = hosting_path_layout(plugin, rate);
    if (options->load_path && !load_path(instance, &layout, options->load_path, most_taps, error)) {
        instance_free(instance);
        return NULL;
    }
    return instance;
}

const char* hosting_label(const Instance* instance, const char* symbol)
{
    const ControlPort* control = plugin_control(instance->plugin, symbol);
    const char* label = control ? control_label(control, instance_get(instance, symbol)) : NULL;
    return label ? label : "";
}
