/* The bytes of a file, a pipe or standard input, all read by offset. */
#pragma once

#include "host-test/host/error.h"

#include <stddef.h>
#include <stdint.h>

/* An offset that no input reaches. */
#define INPUT_ENDLESS (INT64_C(1) << 56)

enum {
    PIPE_WINDOW = 4 << 20 /* bytes */
};

/* Starts zeroed. */
typedef struct {
    const char* name;
    bool is_open;
    int descriptor;
    int64_t size; /* INPUT_ENDLESS until a pipe has ended */
    int failure;  /* errno of the first read that failed */

    uint8_t* window;     /* [PIPE_WINDOW] what is held of a pipe; NULL for a file */
    int64_t window_from; /* the offset of window[0] */
    size_t window_size;  /* bytes held */
} Input;

/* The name "-" is standard input. Close it whether or not this succeeds. */
bool input_open(Input* input, const char* name, Error* error);
void input_close(Input* input);

/* Whether `name` can be read only once. */
bool input_names_pipe(const char* name);

static inline bool input_is_pipe(const Input* input)
{
    return input->window != NULL;
}

/* Returns fewer bytes at the end, after a failure, and beyond a pipe's window. */
size_t input_bytes(Input* input, int64_t offset, void* bytes, size_t size);

/* Whether the bytes at `offset` spell `text`, which is at most 16 long. */
bool input_has(Input* input, int64_t offset, const char* text);

/* An unsigned number of 4 bytes, or 0 beyond the end. */
uint32_t input_u32(Input* input, int64_t offset, bool big_endian);

/* Moves a pipe's window on. Nothing before `offset` is read again. */
void input_release(Input* input, int64_t offset);

/* $TMPDIR, or else /var/tmp, since /tmp is often held in memory. */
const char* scratch_folder(void);

/* A file without a name there, which goes when the program ends. On failure, -1 with errno set. */
int scratch_open(void);

/* Makes a file of a pipe, by copying the rest of it to a scratch file. */
bool input_spool(Input* input, Error* error);

/* False if a read has failed. */
bool input_check(const Input* input, Error* error);
