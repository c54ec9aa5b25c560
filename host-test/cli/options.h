/* The command line. */
#pragma once

#include "host-test/host/error.h"

#include <stdint.h>

/* Bits, so that an option can name the commands that take it. */
typedef enum {
    COMMAND_RENDER = 1,
    COMMAND_FIT = 2,
    COMMAND_JACK = 4,
    COMMAND_LIST = 8,
    COMMAND_CLEAN = 16,
    COMMAND_DEBLEED = 32,
} CommandId;

enum {
    MAX_WORDS = 64
};

/* The values of an option that may be repeated. */
typedef struct {
    const char* items[MAX_WORDS]; /* [count] */
    uint32_t count;
} Words;

/* As they were typed. Text is NULL for an option that was not given. */
typedef struct {
    CommandId command;
    Words files; /* all that is not an option */
    const char *output, *removed, *plot, *load_path, *save_path;
    const char *primary_channels, *reference_channels, *primary_track, *reference_track;
    const char *mic_channels, *mic_track;
    const char *offset, *threads;
    const char *preset, *algorithm, *order, *lambda;
    Words settings;
    const char *plugin, *name, *server;
    Words primary_ports, reference_ports, out_ports;
    bool two_pass, json, quiet, help;
} Options;

/* `argv` begins with the command's name. */
bool options_parse(CommandId command, int argc, char* argv[], Options* options, Error* error);

void options_print_help(CommandId command);
