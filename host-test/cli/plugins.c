#include "host-test/cli/plugins.h"

#include "host-test/cli/text/text.h"

/* Stands for the bleed plugin that suits the number of microphones. */
static const char ANY_BLEED[] = "bleed";

/* PLUGIN_COUNT if there is none. */
static PluginId id_named(const char* name)
{
    PluginId id = 0;
    while (id < PLUGIN_COUNT && !(name && text_same_name(name, PLUGIN_NAMES[id]))) {
        ++id;
    }
    return id;
}

static JobId job_of(PluginId id)
{
    if (id == PLUGIN_FEEDBACK || id == PLUGIN_HUM) {
        return id == PLUGIN_HUM ? JOB_HUM : JOB_FEEDBACK;
    }
    return id >= PLUGIN_BLEED_2 && id <= PLUGIN_BLEED_8 ? JOB_BLEED : JOB_ECHO;
}

JobId plugins_job(const Plugin* plugin)
{
    return job_of(id_named(plugin->name));
}

static bool refuse_name(const char* name, Error* error)
{
    Text known = {""};
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        if (id == PLUGIN_BLEED_2) {
            text_list(&known, ANY_BLEED);
        }
        text_list(&known, PLUGIN_NAMES[id]);
    }
    return FAIL(error, "--plugin cannot be '%s': it is one of %s", name, known.bytes);
}

static bool check_options(const Options* options, JobId job, Error* error)
{
    const char* name = options->plugin;
    if (job != JOB_ECHO && (options->reference_ports.count > 0 || options->reference_channels ||
                            options->reference_track)) {
        return FAIL(error, "--plugin %s takes no reference", name);
    }
    if (job != JOB_ECHO && options->command == COMMAND_RENDER && options->files.count > 1) {
        return FAIL(error, "--plugin %s takes one file, and no reference%s", name,
                    job == JOB_BLEED ? ": for a file of each microphone, use 'quell debleed'" : "");
    }
    if ((job == JOB_BLEED || job == JOB_HUM) && (options->load_path || options->save_path)) {
        return FAIL(error, "--plugin %s has no path file to load or save", name);
    }
    return true;
}

bool plugins_choose_job(const Options* options, JobId* job, Error* error)
{
    const char* name = options->plugin;
    const bool any_bleed = name && text_same_name(name, ANY_BLEED);
    if (name && !any_bleed && id_named(name) == PLUGIN_COUNT) {
        return refuse_name(name, error);
    }
    *job = any_bleed ? JOB_BLEED : job_of(id_named(name));
    return check_options(options, *job, error);
}

static PluginId smallest_bleed(uint32_t microphones)
{
    return microphones <= 2 ? PLUGIN_BLEED_2 : microphones <= 4 ? PLUGIN_BLEED_4 : PLUGIN_BLEED_8;
}

const Plugin* plugins_choose(Bundle* bundle, const Options* options, const Layout* wanted,
                             Error* error)
{
    if (!options->plugin) {
        const uint32_t references = max_u32(wanted->primaries, wanted->references);
        return bundle_plugin(bundle, wanted->primaries, references, error);
    }
    const PluginId id = id_named(options->plugin);
    const Plugin* plugin =
        bundle_find(bundle, id < PLUGIN_COUNT ? id : smallest_bleed(wanted->primaries), error);
    if (plugin && plugins_job(plugin) == JOB_BLEED && wanted->primaries > plugin->primaries) {
        error_set(error, "--plugin %s takes up to %u microphones, not %u%s", options->plugin,
                  plugin->primaries, wanted->primaries,
                  options->files.count > 0 ? ": 'quell debleed' takes more" : "");
        return NULL;
    }
    return plugin;
}
