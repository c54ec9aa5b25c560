/* The line of text in a path file's comment, which holds what an impulse response cannot:
 *
 *   quell-path=1 rate=48000 taps=16384 delay=480.25 drift=1e-05 curve=0,0,...
 *
 * There is one `curve`, of CURVE_TERMS numbers, for each reference. */
#pragma once

#include "dsp/fir/path.h"
#include "host-test/cli/text/text.h"
#include "host-test/host/error.h"

enum {
    PATH_FILE_VERSION = 1
};

Text path_note_write(const Path* path, uint32_t references);

/* Whether a comment, which may be NULL, is meant as a note. */
bool path_note_is(const char* comment);

/* Sets all of `path` but its taps. The error is a clause, such as "its note is damaged". */
bool path_note_read(const char* note, uint32_t references, Path* path, Error* error);
