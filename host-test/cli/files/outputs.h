/* The files that a command writes. Each grows under a temporary name beside its place, and they
 * take their own names only when all are complete. */
#pragma once

#include "host-test/cli/options.h"

#include <limits.h>
#include <stddef.h>

enum {
    MAX_OUTPUTS = 40,
    MAX_FOLDERS = 2, /* for the output, and for what is removed */
};

typedef struct {
    const char* name;      /* as the user gave it */
    char target[PATH_MAX]; /* absolute, with links resolved */
    char temporary[PATH_MAX + 16];
    int descriptor;
    int failure; /* errno of the first write that failed */
} Output;

/* From now on, a signal that ends the program removes the temporary files first. */
void outputs_guard_signals(void);

/* Refuses a name that is one of the inputs in `options`, or another output. */
Output* output_open(const char* name, const Options* options, Error* error);

/* Unless it exists. It goes again if no output is committed to it. The name must last. */
bool outputs_make_folder(const char* name, Error* error);

/* Returns 0, or the errno of a failure. */
int write_fully(int descriptor, const void* bytes, size_t size);

/* A failure is kept for output_check() and outputs_commit() to report. */
bool output_write(Output* output, const void* bytes, size_t size);
bool output_check(const Output* output, Error* error);

bool outputs_commit(Error* error);

/* Removes whatever is not committed. */
void outputs_discard(void);
