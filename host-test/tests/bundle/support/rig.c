#include "host-test/tests/bundle/support/rig.h"

#include "host-test/host/bundle.h"
#include "host-test/host/urids.h"

#include <stdlib.h>

enum {
    BLOCK = 256
};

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

const Plugin* plugin_for(Layout layout)
{
    static Bundle* bundle;
    Error error = {""};
    bundle = bundle ? bundle : bundle_open(bundle_folder(), &error);
    const Plugin* plugin =
        bundle ? bundle_plugin(bundle, layout.primaries, layout.references, &error) : NULL;
    ck_assert_msg(plugin, "%s", error.message);
    return plugin;
}

Instance* make_instance(Layout layout, const LV2_Feature* feature)
{
    const LV2_Feature* const features[] = {&(LV2_Feature){LV2_URID__map, &urid_map}, feature, NULL};
    Error error = {""};
    Instance* instance = instance_new(plugin_for(layout), layout.rate, features, &error);
    ck_assert_msg(instance, "%s", error.message);
    return instance;
}

Instance* start(Layout layout)
{
    Instance* instance = make_instance(layout, NULL);
    instance_activate(instance);
    return instance;
}

Instance* start_small(Layout layout)
{
    Instance* instance = start(layout);
    set(instance, "order", (float)(SMALL_ORDER_S * layout.rate));
    return instance;
}

Instance* start_trained(const Scene* scene)
{
    Instance* instance = start_small(scene->layout);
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
    float* primary[MAX_CHANNELS];
    float* reference[MAX_CHANNELS];
    float* out[MAX_CHANNELS];
    for (int c = 0; c < MAX_CHANNELS; ++c) {
        primary[c] = from_frame(scene->primary[c], first);
        reference[c] = from_frame(scene->reference[c], first);
        out[c] = from_frame(scene->out[c], first);
    }
    instance_run(instance, primary, reference, out, frames);
}

void play(Instance* instance, const Scene* scene, double from, double to)
{
    const size_t end = frames_in(scene, to);
    for (size_t n = frames_in(scene, from); n < end; n += BLOCK) {
        play_block(instance, scene, n, end - n < BLOCK ? (uint32_t)(end - n) : BLOCK);
    }
}

void play_afresh(const Scene* scene)
{
    instance_free(start_trained(scene));
}
