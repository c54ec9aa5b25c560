/* A command line, a word to a line: its options, controls, presets, channels and output format.
 * No file that it names is opened. */
#include "host-test/fuzz/fuzz.h"

#include "host-test/cli/clean_options.h"
#include "host-test/cli/controls.h"
#include "host-test/cli/files/format.h"
#include "host-test/cli/files/take.h"
#include "host-test/cli/plugins.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_ARGUMENTS = 4 * MAX_WORDS
};

static bool read_controls(const Options* options, Error* error)
{
    static Bundle* bundle;
    bundle = bundle ? bundle : bundle_open(NULL, error);
    REQUIRE(bundle);
    JobId job = JOB_ECHO;
    const Plugin* plugin = plugins_choose_job(options, &job, error)
                               ? plugins_choose(bundle, options, &(Layout){0, 1, 1}, error)
                               : NULL;
    Choices choices;
    if (!plugin || !choices_from_options(&choices, plugin, options, error) ||
        !choices_take_lambda(&choices, plugin, options, 48000, error)) {
        return false;
    }
    fuzz_require_in_range(plugin, choices.values);
    return true;
}

static bool read_clean_options(const Options* options, Error* error)
{
    CleanJob job = {.primary = {.frames = 1, .channels = 1},
                    .reference = {.frames = 1, .channels = 1}};
    if (!clean_options_parse(options, &job.options, error)) {
        return false;
    }
    job.options.rate = 48000;
    REQUIRE(clean_check(&job) == CLEAN_OK);
    return true;
}

static void require_picks_exist(const Source* source)
{
    for (uint32_t i = 0; i < source->pick_count; ++i) {
        REQUIRE((int)source->picks[i] < source->info.channels);
    }
}

static bool read_channels(Options options, Error* error)
{
    static Take take;
    options.files = (Words){{fuzz_recording(), fuzz_recording()}, options.files.count > 1 ? 2 : 1};
    Format format;
    const bool good = (options.plugin ? take_open_alone : take_open)(&take, &options, error) &&
                      (!options.output || format_choose(options.output, &take.primary,
                                                        take.layout.primaries, &format, error));
    require_picks_exist(&take.primary);
    require_picks_exist(&take.reference);
    take_close(&take);
    return good;
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    char* text = fuzz_text(data, size);
    char* argv[MAX_ARGUMENTS + 1] = {"command"};
    int argc = 1;
    for (char* rest = text; rest && *rest && argc < MAX_ARGUMENTS;) {
        argv[argc++] = strsep(&rest, "\n");
    }
    for (unsigned command = COMMAND_RENDER; command <= COMMAND_CLEAN; command *= 2) {
        optind = 0; /* makes getopt forget the last command line */
        Options options;
        Error error = {""};
        const bool good =
            options_parse(command, argc, argv, &options, &error) &&
            (command == COMMAND_CLEAN ? read_clean_options(&options, &error)
                                      : read_controls(&options, &error)) &&
            (!(command & (COMMAND_RENDER | COMMAND_CLEAN)) || read_channels(options, &error));
        REQUIRE(good || *error.message);
    }
    free(text);
    return 0;
}
