/* A path as an impulse response that any convolver loads. docs/using/files.md gives the format. */
#pragma once

#include "dsp/base/arena.h"
#include "dsp/fir/path.h"
#include "host-test/cli/files/outputs.h"

enum {
    MAX_PATH_FILE_BYTES = 16 << 20,
    MAX_PATH_FILE_FRAMES = 4 * MAX_RATE + MAX_ORDER,
};

/* For the channel counts of `layout`. The path is one that state_can_hold(). */
bool path_file_write(Output* output, const Layout* layout, const Path* path, Error* error);

/* Reads a path file, or a plain impulse response in any format of libsndfile's, and sets `layout`
 * to what it is for. The taps are taken from `arena`. The error is a clause, as after a colon. */
bool path_file_parse(const void* bytes, size_t size, Arena* arena, Layout* layout, Path* path,
                     Error* error);

/* The same from a file, which must be for the channel counts of `layout`. */
bool path_file_load(const char* name, const Layout* layout, Arena* arena, Path* path, Error* error);

/* Refuses a name that promises another format than WAV. */
Output* path_file_open(const char* name, const Options* options, Error* error);
