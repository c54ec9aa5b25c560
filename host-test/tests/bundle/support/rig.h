/* The built plugins, started and played through the offline host. What goes wrong fails the test.
 */
#pragma once

#include "host-test/host/instance.h"
#include "host-test/tests/bundle/support/scene.h"
#include "host-test/tests/support/suite.h"

enum {
    MONO,
    STEREO_REF,
    STEREO,
    VARIANTS
};

static const double SMALL_ORDER_S = 0.128;

Layout variant(int which, double rate);

/* From $QUELL_BUNDLE, which make sets. */
const char* bundle_folder(void);
const Plugin* plugin_of(PluginId id);
const Plugin* plugin_for(Layout layout); /* of the echo job */

/* An instance with default controls, to be freed with instance_free(). The host offers it urid:map,
 * and `feature` unless that is NULL. */
Instance* make_plugin(PluginId id, double rate, const LV2_Feature* feature);
Instance* make_instance(Layout layout, const LV2_Feature* feature); /* of the echo job */

/* The same, and active. */
Instance* start(Layout layout);

/* The same, with an order that just holds the rooms of room_scene(), which is quicker to run. */
Instance* start_small(Layout layout);

/* Gives any plugin such a length. */
void make_small(Instance* instance, double rate);

/* A small, active instance of the scene's plugin. */
Instance* start_for(const Scene* scene);

/* One that has heard the whole scene. */
Instance* start_trained(const Scene* scene);

void reactivate(Instance* instance);

void set(Instance* instance, const char* symbol, float value);

/* One call of run(). A loop stays open. */
void play_block(Instance* instance, const Scene* scene, size_t first, uint32_t frames);

/* Plays the scene between two times. */
void play(Instance* instance, const Scene* scene, double from, double to);

/* Plays all of it through a new, small instance. */
void play_afresh(const Scene* scene);
