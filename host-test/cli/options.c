#include "host-test/cli/options.h"

#include <getopt.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char* name;
    int letter;
    const char* value; /* its name in the help, or NULL for a flag */
    size_t field;      /* in Options */
    bool repeats;
    unsigned commands;
    const char* help;
} Option;

enum {
    CLEANS = COMMAND_RENDER | COMMAND_CLEAN,
    FILES = CLEANS | COMMAND_FIT,
    HOSTS = COMMAND_RENDER | COMMAND_JACK,
    TUNED = HOSTS | COMMAND_FIT,
    AUDIO = FILES | HOSTS,
    HINDSIGHT = COMMAND_CLEAN | COMMAND_DEBLEED,
    ALL = AUDIO | COMMAND_LIST | COMMAND_DEBLEED,
};

#define ONCE(field) offsetof(Options, field), false
#define MANY(field) offsetof(Options, field), true

static const Option OPTIONS[] = {
    {"output", 'o', "FILE", ONCE(output), FILES, "the file to write"},
    {"output", 'o', "FOLDER", ONCE(output), COMMAND_DEBLEED,
     "where to write; for one input, also a file"},
    {"primary", 0, "PORT", MANY(primary_ports), COMMAND_JACK, "connect a microphone"},
    {"reference", 0, "PORT", MANY(reference_ports), COMMAND_JACK, "connect what leaks into it"},
    {"out", 0, "PORT", MANY(out_ports), COMMAND_JACK, "connect the cleaned signal to PORT"},
    {"plugin", 0, "NAME", ONCE(plugin), HOSTS | COMMAND_LIST,
     "bleed, feedback, hum, or an echo plugin"},
    {"name", 0, "NAME", ONCE(name), COMMAND_JACK, "the client's name (quell)"},
    {"server", 0, "NAME", ONCE(server), COMMAND_JACK, "a server other than the default"},
    {"preset", 'p', "NAME", ONCE(preset), HOSTS, "begin from a preset's controls"},
    {"set", 's', "SYMBOL=VALUE", MANY(settings), TUNED, "set a control; may be repeated"},
    {"set", 's', "suppress=DB", MANY(settings), HINDSIGHT, "also turn down what is left, 0 to 60"},
    {"offset", 0, "SECONDS", ONCE(offset), COMMAND_CLEAN,
     "how long before PRIMARY the reference starts"},
    {"algorithm", 0, "NAME", ONCE(algorithm), HOSTS, "short for --set algorithm=NAME"},
    {"order", 0, "TAPS", ONCE(order), TUNED, "short for --set order=TAPS"},
    {"lambda", 0, "L", ONCE(lambda), TUNED, "the textbooks' per-sample forgetting factor"},
    {"two-pass", 0, NULL, ONCE(two_pass), COMMAND_RENDER, "learn first, so the opening is clean"},
    {"load-path", 0, "FILE", ONCE(load_path), HOSTS, "begin from a saved or fitted echo path"},
    {"save-path", 0, "FILE", ONCE(save_path), HOSTS, "save the learned path, as a WAV file"},
    {"removed", 0, "FILE", ONCE(removed), CLEANS, "also write what was taken out"},
    {"removed", 0, "FOLDER", ONCE(removed), COMMAND_DEBLEED, "also write what was taken out"},
    {"plot", 0, "FILE.png", ONCE(plot), COMMAND_DEBLEED,
     "draw who leaks into whom, and the levels"},
    {"mic-track", 0, "N[,N]", ONCE(mic_track), COMMAND_DEBLEED,
     "a video's audio tracks to take, from 1"},
    {"mic-channels", 0, "N[,N]", ONCE(mic_channels), COMMAND_DEBLEED,
     "the channels to take of each file, from 1"},
    {"plot", 0, "FILE.png", ONCE(plot), COMMAND_RENDER, "draw levels, spectra and the path"},
    {"plot", 0, "FILE.png", ONCE(plot), COMMAND_CLEAN, "draw levels, spectra and the alignment"},
    {"primary-track", 0, "N", ONCE(primary_track), FILES, "a video's audio track to clean, from 1"},
    {"reference-track", 0, "N[,N]", ONCE(reference_track), FILES,
     "the tracks that hold the reference"},
    {"primary-channels", 0, "N[,N]", ONCE(primary_channels), FILES,
     "the channels to clean, from 1"},
    {"reference-channels", 0, "N[,N]", ONCE(reference_channels), FILES,
     "the channels that hold the reference"},
    {"threads", 0, "N", ONCE(threads), HINDSIGHT, "how many to use (one for each processor)"},
    {"json", 0, NULL, ONCE(json), FILES | COMMAND_LIST | COMMAND_DEBLEED,
     "print the result as JSON"},
    {"quiet", 'q', NULL, ONCE(quiet), AUDIO | COMMAND_DEBLEED, "no summary, progress bar or meter"},
    {"help", 'h', NULL, ONCE(help), ALL, "show this help"},
};

enum {
    OPTION_COUNT = sizeof OPTIONS / sizeof *OPTIONS,
    NOT_AN_OPTION = 1, /* what getopt_long() returns for a file */
    FIRST_LONG = 256,  /* and for OPTIONS[0] */
};

/* The tables of getopt_long(). They start zeroed. */
typedef struct {
    struct option names[OPTION_COUNT + 1];
    char letters[2 * OPTION_COUNT + 3];
} Grammar;

static void build_grammar(CommandId command, Grammar* grammar)
{
    struct option* name = grammar->names;
    char* letter = stpcpy(grammar->letters, "-:");
    for (int i = 0; i < OPTION_COUNT; ++i) {
        const Option* option = &OPTIONS[i];
        if (option->commands & command) {
            const int argument = option->value ? required_argument : no_argument;
            *name++ = (struct option){option->name, argument, NULL, FIRST_LONG + i};
            if (option->letter) {
                *letter++ = (char)option->letter;
                letter = stpcpy(letter, option->value ? ":" : "");
            }
        }
    }
}

static const Option* find(CommandId command, int code)
{
    for (int i = 0; i < OPTION_COUNT; ++i) {
        if (OPTIONS[i].commands & command &&
            (code == FIRST_LONG + i || code == OPTIONS[i].letter)) {
            return &OPTIONS[i];
        }
    }
    return NULL;
}

static bool add_word(Words* words, const char* word, Error* error)
{
    if (words->count == MAX_WORDS) {
        return FAIL(error, "'%s' is one too many: the limit is %d of a kind", word, MAX_WORDS);
    }
    words->items[words->count++] = word;
    return true;
}

static bool store(const Option* option, const char* value, Options* options, Error* error)
{
    void* field = (char*)options + option->field;
    if (!option->value) {
        *(bool*)field = true;
        return true;
    }
    if (!*value) {
        return FAIL(error, "--%s is empty: it needs %s", option->name, option->value);
    }
    if (option->repeats) {
        return add_word(field, value, error);
    }
    if (*(const char**)field) {
        return FAIL(error, "--%s is given twice", option->name);
    }
    *(const char**)field = value;
    return true;
}

bool options_parse(CommandId command, int argc, char* argv[], Options* options, Error* error)
{
    Grammar grammar = {0};
    build_grammar(command, &grammar);
    *options = (Options){.command = command};
    bool good = true;
    while (good) {
        const char* word = argv[optind];
        const int code = getopt_long(argc, argv, grammar.letters, grammar.names, NULL);
        if (code == -1) {
            break;
        }
        if (code == NOT_AN_OPTION) {
            good = add_word(&options->files, optarg, error);
        } else if (find(command, code)) {
            good = store(find(command, code), optarg, options, error);
        } else {
            good = FAIL(error, "%s '%s': see 'quell %s --help'",
                        code == ':' ? "a value must follow" : "unknown option", word, argv[0]);
        }
    }
    for (int i = optind; good && i < argc; ++i) {
        good = add_word(&options->files, argv[i], error);
    }
    return good;
}

void options_print_help(CommandId command)
{
    for (const Option* option = OPTIONS; option < OPTIONS + OPTION_COUNT; ++option) {
        if (option->commands & command) {
            char form[64];
            snprintf(form, sizeof form, "--%s %s", option->name,
                     option->value ? option->value : "");
            const char letter[] = {'-', (char)option->letter, ',', '\0'};
            printf("  %3s %-27s %s\n", option->letter ? letter : "", form, option->help);
        }
    }
}
