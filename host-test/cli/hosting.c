#include "host-test/cli/hosting.h"

#include "host-test/cli/controls.h"
#include "host-test/cli/files/path_file.h"
#include "host-test/host/state.h"
#include "host-test/host/urids.h"
#include "plugin/state.h"

#include <lv2/atom/atom.h>
#include <math.h>
#include <stdlib.h>

static Layout channels_of(const Instance* instance)
{
    return (Layout){0, instance->plugin->primaries, instance->plugin->references};
}

bool hosting_get_path(Instance* instance, Arena* arena, Path* path, Error* error)
{
    instance_deactivate(instance);
    const Layout layout = channels_of(instance);
    State state = {0};
    const Property* saved =
        instance_save(instance, &state) == LV2_STATE_SUCCESS ? state_find(&state, STATE_KEY) : NULL;
    const StateResult result =
        saved ? state_decode(saved->value, saved->size, &layout, arena, path) : STATE_FOREIGN;
    state_clear(&state);
    return result == STATE_OK ||
           FAIL(error, "cannot read the plugin's state: %s", state_explain(result));
}

bool hosting_set_path(Instance* instance, const Path* path, Error* error)
{
    const Layout layout = channels_of(instance);
    size_t size = 0;
    uint8_t* bytes = state_encode(&layout, path, &size);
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

/* Unless the user has chosen an order, it grows to hold the whole path. */
static bool load_path(Instance* instance, const Layout* layout, const char* name, bool grow,
                      Error* error)
{
    Arena arena = {0};
    Path path;
    const bool loaded = path_file_load(name, layout, &arena, &path, error) &&
                        hosting_set_path(instance, &path, error);
    if (loaded && grow) {
        const float taps = (float)fmin(ceil(path.length * layout->rate / path.rate), MAX_ORDER_48K);
        instance_set(instance, "order", fmaxf(taps, instance_get(instance, "order")));
    }
    arena_free(&arena);
    return loaded;
}

Instance* hosting_start(Bundle* bundle, const Layout* layout, const Options* options, Error* error)
{
    const Plugin* plugin = bundle_plugin(bundle, layout->primaries, layout->references, error);
    Choices choices;
    if (!plugin || !choices_from_options(&choices, plugin, options, error) ||
        !choices_take_lambda(&choices, plugin, options, layout->rate, error)) {
        return NULL;
    }
    Instance* instance = instance_new(plugin, layout->rate, URID_FEATURES, error);
    if (!instance) {
        return NULL;
    }
    instance_set_all(instance, choices.values);
    const bool grow = isnan(choices_get(&choices, plugin, "order"));
    if (options->load_path && !load_path(instance, layout, options->load_path, grow, error)) {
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
