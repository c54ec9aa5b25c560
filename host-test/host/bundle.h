/* Quell's LV2 bundle, as lilv loads it. */
#pragma once

#include "host-test/host/plugin.h"

/* In the order of lv2_descriptor(). */
typedef enum {
    PLUGIN_MONO,
    PLUGIN_STEREO_REF,
    PLUGIN_STEREO,
    PLUGIN_BLEED_2,
    PLUGIN_BLEED_4,
    PLUGIN_BLEED_8,
    PLUGIN_FEEDBACK,
    PLUGIN_HUM,
    PLUGIN_COUNT,
} PluginId;

/* What follows "urn:quell:". */
extern const char* const PLUGIN_NAMES[PLUGIN_COUNT];

typedef struct Bundle Bundle;

/* `folder` is the path of a quell.lv2. With NULL, the first of these is taken: $QUELL_BUNDLE, the
 * bundle that was built or installed with the running program, and the one on the LV2 path. */
Bundle* bundle_open(const char* folder, Error* error);

/* Free its instances first. */
void bundle_close(Bundle* bundle);

/* It lives as long as the bundle. */
const Plugin* bundle_find(Bundle* bundle, PluginId id, Error* error);

/* The echo plugin for 1 and 1, 1 and 2, or 2 and 2 channels. */
const Plugin* bundle_plugin(Bundle* bundle, uint32_t primaries, uint32_t references, Error* error);
