#include "host-test/tests/bundle/support/rig.h"

#include "host-test/host/urids.h"

#include <stdlib.h>

Layout variant(int which, double rate)
{
    return (Layout){rate, which == STEREO ? 2 : 1, which == MONO ? 1 : 2};
}

const char* bundle_folder(void)
{
    const char* folder = getenv("QUELL_BUNDLE");
    ck_assert_msg(folder, "set QUELL_BUNDLE to the built quell.lv2");
    return folder;
}

const Plugin* plugin_of(PluginId id)
{
    static Bundle* bundle;
    Error error = {""};
    bundle = bundle ? bundle : bundle_open(bundle_folder(), &error);
    const Plugin* plugin = bundle ? bundle_find(bundle, id, &error) : NULL;
    ck_assert_msg(plugin, "%s", error.message);
    return plugin;
}

const Plugin* plugin_for(Layout layout)
{
    return plugin_of(plugin_id(&(Scene){.layout = layout}));
}

Instance* make_plugin(PluginId id, double rate, const LV2_Feature* feature)
{
    const LV2_Feature* const features[] = {&(LV2_Feature){LV2_URID__map, &urid_map}, feature, NULL};
    Error error = {""};
    Instance* instance = instance_new(plugin_of(id), rate, features, &error);
    ck_assert_msg(instance, "%s", error.message);
    return instance;
}

Instance* make_instance(Layout layout, const LV2_Feature* feature)
{
    return make_plugin(plugin_id(&(Scene){.layout = layout}), layout.rate, feature);
}

Instance* start(Layout layout)
{
    Instance* instance = make_instance(layout, NULL);
    instance_activate(instance);
    return instance;
}

Instance* start_small(Layout layout)
{
    return start_for(&(Scene){.layout = layout});
}

void make_small(Instance* instance, double rate)
{
    instance_set(instance, "order", (float)(SMALL_ORDER_S * rate));
    instance_set(instance, "length", (float)(1000 * SMALL_ORDER_S / 2));
}

Instance* start_for(const Scene* scene)
{
    Instance* instance = make_plugin(plugin_id(scene), scene->layout.rate, NULL);
    make_small(instance, scene->layout.rate);
    instance_activate(instance);
    return instance;
}

Instance* start_trained(const Scene* scene)
{
    Instance* instance = start_for(scene);
    play(instance, scene, 0, duration(scene));
    return instance;
}

void reactivate(Instance* instance)
{
    instance_deactivate(instance);
    instance_activate(instance);
}

void set(Instance* instance, const char* symbol, float value)
{
    if (!instance_set(instance, symbol, value)) {
        ck_abort_msg("there is no control '%s'", symbol);
    }
}

static float* from_frame(Signal signal, size_t first)
{
    return signal.samples ? signal.samples + first : NULL;
}

void play_block(Instance* instance, const Scene* scene, size_t first, uint32_t frames)
{
    float* primary[MAX_STAGE_CHANNELS];
    float* reference[MAX_CHANNELS];
    float* out[MAX_STAGE_CHANNELS];
    for (int c = 0; c < MAX_STAGE_CHANNELS; ++c) {
        primary[c] = from_frame(scene->primary[c], first);
        out[c] = from_frame(scene->out[c], first);
    }
    for (int r = 0; r < MAX_CHANNELS; ++r) {
        reference[r] = from_frame(scene->reference[r], first);
    }
    instance_run(instance, primary, reference, out, frames);
}

void play(Instance* instance, const Scene* scene, double from, double to)
{
    const size_t end = frames_in(scene, to);
    for (size_t n = frames_in(scene, from); n < end; n += LOOP_BLOCK) {
        const uint32_t frames = end - n < LOOP_BLOCK ? (uint32_t)(end - n) : LOOP_BLOCK;
        if (scene->loop_gain > 0) {
            close_loop(scene, n, frames);
        }
        play_block(instance, scene, n, frames);
    }
}

void play_afresh(const Scene* scene)
{
    instance_free(start_trained(scene));
}
