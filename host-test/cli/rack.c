#include "host-test/cli/rack.h"

#include "host-test/cli/hosting.h"
#include "host-test/cli/plugins.h"
#include "host-test/cli/text/messages.h"
#include "host-test/host/state.h"

#include <string.h>

static bool check_channels(const Plugin* plugin, const Layout* layout, const Options* options,
                           Error* error)
{
    const JobId job = plugins_job(plugin);
    if (job == JOB_ECHO &&
        (layout->primaries > plugin->primaries || layout->references > plugin->references)) {
        return FAIL(error, "--plugin %s takes %u primary and %u reference channel%s, not %u and %u",
                    plugin->name, plugin->primaries, plugin->references, plural(plugin->references),
                    layout->primaries, layout->references);
    }
    if (job == JOB_BLEED && layout->primaries < 2) {
        return FAIL(error, "--plugin %s needs a channel for each microphone, and has only one",
                    options->plugin);
    }
    if (layout->primaries > plugin->primaries && options->save_path) {
        return FAIL(error,
                    "--save-path saves one channel's path: choose it with --primary-channels");
    }
    return true;
}

bool rack_start(Rack* rack, Bundle* bundle, const Layout* layout, const Options* options,
                Error* error)
{
    const Plugin* plugin = plugins_choose(bundle, options, layout, error);
    if (!plugin || !check_channels(plugin, layout, options, error)) {
        return false;
    }
    while (rack->count < divide_up(layout->primaries, plugin->primaries)) {
        Instance* instance = hosting_start(plugin, layout->rate, options, error);
        if (!instance) {
            return false;
        }
        rack->instances[rack->count++] = instance;
    }
    return true;
}

void rack_free(Rack* rack)
{
    while (rack->count > 0) {
        instance_free(rack->instances[--rack->count]);
    }
}

void rack_set(Rack* rack, const char* symbol, float value)
{
    for (uint32_t i = 0; i < rack->count; ++i) {
        instance_set(rack->instances[i], symbol, value);
    }
}

void rack_run(Rack* rack, Block* block, Track out)
{
    float* channels[TRACK_COUNT][BLOCK_CHANNELS];
    for (Track track = 0; track < TRACK_COUNT; ++track) {
        for (uint32_t c = 0; c < BLOCK_CHANNELS; ++c) {
            channels[track][c] = block->samples[track][c];
        }
    }
    for (uint32_t i = 0; i < rack->count; ++i) {
        instance_activate(rack->instances[i]);
        instance_run(rack->instances[i], channels[TRACK_PRIMARY] + i, channels[TRACK_REFERENCE],
                     channels[out] + i, block->frames);
    }
}

bool rack_cancels(const Rack* rack)
{
    bool cancels = false;
    for (uint32_t i = 0; i < rack->count; ++i) {
        cancels |= strcmp(hosting_label(rack->instances[i], "status"), "Cancelling") == 0;
    }
    return cancels;
}

bool rack_rewind(Rack* rack, Error* error)
{
    State state = {0};
    bool good = true;
    for (uint32_t i = 0; good && i < rack->count; ++i) {
        instance_deactivate(rack->instances[i]);
        good = instance_save(rack->instances[i], &state) == LV2_STATE_SUCCESS &&
               instance_restore(rack->instances[i], &state) == LV2_STATE_SUCCESS;
    }
    state_clear(&state);
    return good || FAIL(error, "the plugin cannot keep what it learned in the first pass");
}
