#include "host-test/cli/decode/input.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_read(const Input* input, const char* cause, Error* error)
{
    return FAIL(error, "cannot read '%s': %s", input->name, cause);
}

static bool is_stream(const struct stat* status)
{
    return !S_ISREG(status->st_mode) && !S_ISDIR(status->st_mode);
}

bool input_names_pipe(const char* name)
{
    struct stat status;
    const int result = strcmp(name, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(name, &status);
    return result == 0 && is_stream(&status);
}

bool input_open(Input* input, const char* name, Error* error)
{
    const int descriptor = strcmp(name, "-") == 0 ? dup(STDIN_FILENO) : open(name, O_RDONLY);
    *input = (Input){name, descriptor >= 0, descriptor, .size = INPUT_ENDLESS};
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        return cannot_read(input, strerror(errno), error);
    }
    if (S_ISDIR(status.st_mode) || isatty(descriptor)) {
        return cannot_read(input, isatty(descriptor) ? "it is a terminal" : "it is a folder",
                           error);
    }
    if (!is_stream(&status)) {
        input->size = status.st_size;
    } else if (!(input->window = malloc(PIPE_WINDOW))) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    char first = 0;
    return input_bytes(input, 0, &first, 1) == 1 ||
           (input_check(input, error) && cannot_read(input, "it is empty", error));
}

void input_close(Input* input)
{
    if (input->is_open) {
        close(input->descriptor);
    }
    free(input->window);
    *input = (Input){0};
}

/* Waits until the window holds `size` bytes, or the pipe has ended. */
static void fill_window(Input* input, size_t size)
{
    while (input->window_size < size && input->size == INPUT_ENDLESS) {
        const ssize_t got =
            read(input->descriptor, input->window + input->window_size, size - input->window_size);
        if (got > 0) {
            input->window_size += (size_t)got;
        } else if (got == 0 || errno != EINTR) {
            input->failure = got < 0 ? errno : 0;
            input->size = input->window_from + (int64_t)input->window_size;
        }
    }
}

static size_t read_pipe(Input* input, int64_t offset, void* bytes, size_t size)
{
    if (offset < input->window_from || offset - input->window_from >= PIPE_WINDOW) {
        return 0;
    }
    const size_t from = (size_t)(offset - input->window_from);
    fill_window(input, size < PIPE_WINDOW - from ? from + size : PIPE_WINDOW);
    const size_t held = input->window_size > from ? input->window_size - from : 0;
    const size_t got = held < size ? held : size;
    memcpy(bytes, input->window + from, got);
    return got;
}

static size_t read_file(Input* input, int64_t offset, char* bytes, size_t size)
{
    size_t done = 0;
    while (done < size && offset < input->size && !input->failure) {
        const ssize_t got =
            pread(input->descriptor, bytes + done, size - done, offset + (int64_t)done);
        if (got > 0) {
            done += (size_t)got;
        } else if (got == 0) {
            break;
        } else if (errno != EINTR) {
            input->failure = errno;
        }
    }
    return done;
}

size_t input_bytes(Input* input, int64_t offset, void* bytes, size_t size)
{
    return input_is_pipe(input) ? read_pipe(input, offset, bytes, size)
                                : read_file(input, offset, bytes, size);
}

bool input_has(Input* input, int64_t offset, const char* text)
{
    char bytes[16];
    const size_t size = strnlen(text, sizeof bytes);
    return input_bytes(input, offset, bytes, size) == size && memcmp(bytes, text, size) == 0;
}

uint32_t input_u32(Input* input, int64_t offset, bool big_endian)
{
    uint8_t bytes[4];
    uint32_t number = 0;
    if (input_bytes(input, offset, bytes, sizeof bytes) == sizeof bytes) {
        for (int i = 0; i < 4; ++i) {
            number = number << 8 | bytes[big_endian ? i : 3 - i];
        }
    }
    return number;
}

void input_release(Input* input, int64_t offset)
{
    if (input_is_pipe(input) && offset > input->window_from) {
        const size_t passed = (size_t)(offset - input->window_from);
        const size_t dropped = passed < input->window_size ? passed : input->window_size;
        input->window_size -= dropped;
        input->window_from += (int64_t)dropped;
        memmove(input->window, input->window + dropped, input->window_size);
    }
}

/* Every byte keeps its offset. Sets errno on failure. */
static bool drain_into(Input* input, int file)
{
    for (fill_window(input, PIPE_WINDOW); input->window_size > 0; fill_window(input, PIPE_WINDOW)) {
        const ssize_t written = pwrite(file, input->window, input->window_size, input->window_from);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        input_release(input, input->window_from + written);
    }
    return true;
}

const char* scratch_folder(void)
{
    const char* chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

int scratch_open(void)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/quell-XXXXXX", scratch_folder());
    const int file = mkstemp(name);
    if (file >= 0) {
        unlink(name);
    }
    return file;
}

bool input_spool(Input* input, Error* error)
{
    if (!input_is_pipe(input)) {
        return true;
    }
    const char* folder = scratch_folder();
    const int file = scratch_open();
    const bool copied = file >= 0 && drain_into(input, file);
    if (!copied) {
        error_set(error, "cannot copy the pipe '%s' to '%s': %s; TMPDIR names another folder",
                  input->name, folder, strerror(errno));
    }
    if (file >= 0) {
        close(input->descriptor);
        input->descriptor = file;
        free(input->window);
        input->window = NULL;
    }
    return copied && input_check(input, error);
}

bool input_check(const Input* input, Error* error)
{
    return !input->failure || cannot_read(input, strerror(input->failure), error);
}
