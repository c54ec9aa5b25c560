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

Layout variant(int which, double rate);

/* From $QUELL_BUNDLE, which make sets. */
const char* bundle_folder(void);
const Plugin* plugin_for(Layout layout);

/* An active instance with default controls, to be freed with instance_free(). */
Instance* start(Layout layout);

void set(Instance* instance, const char* symbol, float value);

/* One call of run(). */
void play_block(Instance* instance, const Scene* scene, size_t first, uint32_t frames);

/* Plays the scene between two times. */
void play(Instance* instance, const Scene* scene, double from, double to);

/* Plays all of it through a new instance with default controls. */
void play_afresh(const Scene* scene);
