#include "host-test/host/bundle.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char* const PLUGIN_NAMES[PLUGIN_COUNT] = {"mono",    "stereo-ref", "stereo",   "bleed-2",
                                                "bleed-4", "bleed-8",    "feedback", "hum"};

/* From the program's folder: the build tree, and the link that `make install` leaves. */
static const char* const NEARBY[] = {"lv2/quell.lv2", "../lib/quell/quell.lv2"};

struct Bundle {
    LilvWorld* world;
    Arena arena;
    const Plugin* plugins[PLUGIN_COUNT]; /* described on first use */
};

static bool load_folder(LilvWorld* world, const char* folder)
{
    char absolute[PATH_MAX];
    char file[PATH_MAX + sizeof "/manifest.ttl"];
    if (!realpath(folder, absolute)) {
        return false;
    }
    snprintf(file, sizeof file, "%s/manifest.ttl", absolute);
    if (access(file, R_OK) != 0) {
        return false;
    }
    snprintf(file, sizeof file, "%s/", absolute);
    LilvNode* uri = lilv_new_file_uri(world, NULL, file);
    lilv_world_load_bundle(world, uri);
    lilv_node_free(uri);
    return true;
}

static bool load_nearby(LilvWorld* world)
{
    char program[PATH_MAX];
    if (!realpath("/proc/self/exe", program)) {
        return false;
    }
    const int folder_length = (int)(strrchr(program, '/') - program);
    for (size_t i = 0; i < sizeof NEARBY / sizeof *NEARBY; ++i) {
        char folder[2 * PATH_MAX];
        snprintf(folder, sizeof folder, "%.*s/%s", folder_length, program, NEARBY[i]);
        if (load_folder(world, folder)) {
            return true;
        }
    }
    return false;
}

Bundle* bundle_open(const char* folder, Error* error)
{
    Bundle* bundle = calloc(1, sizeof *bundle);
    if (!bundle || !(bundle->world = lilv_world_new())) {
        free(bundle);
        error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    folder = folder ? folder : getenv("QUELL_BUNDLE");
    if (!folder || !*folder) {
        if (!load_nearby(bundle->world)) {
            lilv_world_load_all(bundle->world);
        }
    } else if (!load_folder(bundle->world, folder)) {
        error_set(error, "'%s' is not an LV2 bundle: it has no readable manifest.ttl", folder);
        bundle_close(bundle);
        return NULL;
    }
    return bundle;
}

void bundle_close(Bundle* bundle)
{
    if (bundle) {
        lilv_world_free(bundle->world);
        arena_free(&bundle->arena);
        free(bundle);
    }
}

static const Plugin* describe(Bundle* bundle, const char* uri, Error* error)
{
    LilvNode* node = lilv_new_uri(bundle->world, uri);
    const LilvPlugin* found =
        lilv_plugins_get_by_uri(lilv_world_get_all_plugins(bundle->world), node);
    lilv_node_free(node);
    if (!found) {
        error_set(error, "cannot find the plugin %s: set QUELL_BUNDLE to the quell.lv2 folder",
                  uri);
        return NULL;
    }
    return plugin_describe(bundle->world, found, &bundle->arena, error);
}

const Plugin* bundle_find(Bundle* bundle, PluginId id, Error* error)
{
    if (!bundle->plugins[id]) {
        char uri[32];
        snprintf(uri, sizeof uri, "urn:quell:%s", PLUGIN_NAMES[id]);
        bundle->plugins[id] = describe(bundle, uri, error);
    }
    return bundle->plugins[id];
}

const Plugin* bundle_plugin(Bundle* bundle, uint32_t primaries, uint32_t references, Error* error)
{
    if (primaries < 1 || primaries > references || references > MAX_CHANNELS) {
        error_set(error, "no plugin takes %u primary and %u reference channels", primaries,
                  references);
        return NULL;
    }
    return bundle_find(bundle, (PluginId)(PLUGIN_MONO + primaries + references - 2), error);
}
