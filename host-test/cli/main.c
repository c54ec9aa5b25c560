#include "dsp/offline/debleed.h"
#include "host-test/cli/commands.h"
#include "host-test/cli/text/messages.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXIT_USAGE = 2
};

typedef struct {
    CommandId id;
    const char *name, *arguments, *summary, *details;
    uint32_t least_files, most_files;
    bool (*run)(const Options* options, Bundle* bundle, Error* error);
} Command;

static const Command COMMANDS[] = {
    {COMMAND_CLEAN, "clean", "PRIMARY [REFERENCE] -o OUT", "clean a recording or a video",
     "Removes from PRIMARY, such as a microphone, all that it picked up of REFERENCE,\n"
     "wherever that starts and however it pauses, skips or drifts. One file alone has\n"
     "the primary on its first track or channel, and the reference on its second.\n"
     "Written as .mkv, .mp4, .mov or .webm, a video keeps its picture and other tracks.\n"
     "Each input may have 8 channels and last 6 hours, and - is standard input.\n",
     1, 2, command_clean},
    {COMMAND_DEBLEED, "debleed", "FILE... -o FOLDER", "take the bleed out of a multitrack",
     "Takes each voice or instrument out of everyone else's microphone. Each channel is\n"
     "a microphone, up to 16 in all, and each file is written under its own name. Files\n"
     "from separate recorders are lined up for the work, and keep their own timelines.\n",
     1, DEBLEED_MAX_MICROPHONES, command_debleed},
    {COMMAND_RENDER, "render", "PRIMARY [REFERENCE] -o OUT", "run the plugin over a recording",
     "Cleans PRIMARY of REFERENCE as the plugin does live, so they must start together.\n"
     "One file alone has the primary on channel 1 and the reference on channel 2.\n"
     "A video's audio tracks count as further channels, and - is standard input.\n"
     "With --plugin hum or bleed there is no REFERENCE, and every channel is cleaned.\n",
     1, 2, command_render},
    {COMMAND_FIT, "fit", "PRIMARY [REFERENCE] -o PATH.wav", "find the best fixed echo path",
     "Writes the exact least-squares path of a whole recording as an impulse response,\n"
     "and prints how much that fixed filter removes. Of the controls, it takes order,\n"
     "delay, regularization and forgetting, which is 1 here unless it is set.\n",
     1, 2, command_fit},
    {COMMAND_JACK, "jack", "[--primary PORT]...", "run live, as a JACK client",
     "Runs until Ctrl-C. Type 'help' meanwhile to see how to change the controls.\n"
     "Give --primary or --reference twice for stereo. A playback port as --reference\n"
     "stands for all that is connected to it. --plugin bleed takes a --primary for each\n"
     "microphone, and --plugin feedback and hum take one.\n",
     0, 0, command_jack},
    {COMMAND_LIST, "list", "[TOPIC]", "show what can be chosen",
     "Shows the plugins, algorithms, controls and presets, or one of the four.\n"
     "They are the echo plugins', unless --plugin names another.\n",
     0, 1, command_list},
};
static const Command* const COMMANDS_END = COMMANDS + sizeof COMMANDS / sizeof *COMMANDS;

static void print_overview(FILE* stream)
{
    fputs("Quell removes echo, noise, microphone bleed, feedback and hum.\n\nUsage:\n", stream);
    for (const Command* command = COMMANDS; command < COMMANDS_END; ++command) {
        fprintf(stream, "  quell %-7s %-32s %s\n", command->name, command->arguments,
                command->summary);
    }
    fputs("  quell --version\n\n"
          "Examples:\n  quell clean voice.m4a song.mp3 -o voice.wav\n"
          "  quell clean stream.mkv -o clean.mkv\n"
          "  quell debleed host.wav guest.wav -o cleaned/\n"
          "  quell render --plugin hum guitar.wav -o clean.wav --two-pass\n\n"
          "'quell COMMAND --help' lists a command's options, and 'man quell' tells more.\n",
          stream);
}

static bool check_files(const Command* command, const Options* options, Error* error)
{
    const Words* files = &options->files;
    if (files->count > command->most_files) {
        return FAIL(error, "'%s' is one argument too many for: quell %s %s",
                    files->items[command->most_files], command->name, command->arguments);
    }
    if (command->least_files > 0 && (files->count < command->least_files || !options->output)) {
        return FAIL(error, "name the %s file: quell %s %s", files->count ? "output" : "input",
                    command->name, command->arguments);
    }
    return true;
}

static int run(const Command* command, int argc, char* argv[], Error* error)
{
    Options options;
    if (!options_parse(command->id, argc, argv, &options, error)) {
        return EXIT_USAGE;
    }
    if (options.help) {
        printf("Usage: quell %s %s [OPTION]...\n\n%s\n", command->name, command->arguments,
               command->details);
        options_print_help(command->id);
        return EXIT_SUCCESS;
    }
    if (!check_files(command, &options, error)) {
        return EXIT_USAGE;
    }
    const bool hosts = !(command->id & (COMMAND_CLEAN | COMMAND_DEBLEED));
    Bundle* bundle = hosts ? bundle_open(NULL, error) : NULL;
    const bool done = (bundle || !hosts) && command->run(&options, bundle, error);
    bundle_close(bundle);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int dispatch(int argc, char* argv[], Error* error)
{
    const char* name = argv[0];
    for (const Command* command = COMMANDS; command < COMMANDS_END; ++command) {
        if (strcmp(name, command->name) == 0) {
            return run(command, argc, argv, error);
        }
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_overview(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "--version") == 0) {
        puts("quell " QUELL_VERSION);
        return EXIT_SUCCESS;
    }
    error_set(error,
              "unknown command '%s': the commands are clean, debleed, render, fit, jack and list",
              name);
    return EXIT_USAGE;
}

int main(int argc, char* argv[])
{
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    Error error;
    int status = dispatch(argc - 1, argv + 1, &error);
    if (status == EXIT_SUCCESS && (fflush(stdout) != 0 || ferror(stdout))) {
        error_set(&error, "cannot write to standard output: %s", strerror(errno));
        status = EXIT_FAILURE;
    }
    if (status != EXIT_SUCCESS) {
        error_print(&error);
    }
    return status;
}
