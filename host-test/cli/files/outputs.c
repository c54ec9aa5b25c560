#include "host-test/cli/files/outputs.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Global, for the signal handler. Signals are blocked while the count changes. */
static Output outputs[MAX_OUTPUTS];
static volatile sig_atomic_t count;
static const char* folders[MAX_FOLDERS]; /* that were made for them */
static volatile sig_atomic_t folder_count;

static sigset_t block_signals(void)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

/* The latest first, for it may lie within another. One that holds a file stays. */
static void remove_folders(void)
{
    for (int i = folder_count; i-- > 0;) {
        rmdir(folders[i]);
    }
}

/* It may run on any thread, beside one that still writes, so it only takes the names away. */
static void discard_and_die(int number)
{
    for (int i = 0; i < count; ++i) {
        unlink(outputs[i].temporary);
    }
    remove_folders();
    signal(number, SIG_DFL);
    raise(number);
}

void outputs_guard_signals(void)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXCPU};
    struct sigaction action = {.sa_handler = discard_and_die};
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; ++i) {
        struct sigaction before; /* what nohup has switched off stays off */
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN) {
            sigaction(fatal[i], &action, NULL);
        }
    }
    signal(SIGXFSZ, SIG_IGN); /* the write fails instead, as on a full disk */
}

static bool cannot_write(const char* name, const char* cause, Error* error)
{
    return FAIL(error, "cannot write '%s': %s", name, cause);
}

static bool is_file(const char* name, const struct stat* file)
{
    struct stat other;
    return name && stat(name, &other) == 0 && other.st_dev == file->st_dev &&
           other.st_ino == file->st_ino;
}

static bool is_standard_input(const struct stat* file)
{
    struct stat other;
    return fstat(STDIN_FILENO, &other) == 0 && other.st_dev == file->st_dev &&
           other.st_ino == file->st_ino;
}

static bool may_replace(const char* name, const struct stat* file, const Options* options,
                        Error* error)
{
    bool input = is_file(options->load_path, file);
    for (uint32_t i = 0; i < options->files.count; ++i) {
        const char* item = options->files.items[i];
        input |= strcmp(item, "-") == 0 ? is_standard_input(file) : is_file(item, file);
    }
    if (input) {
        return cannot_write(name, "it is one of the inputs, which are never overwritten", error);
    }
    if (!S_ISREG(file->st_mode)) {
        return cannot_write(
            name, S_ISDIR(file->st_mode) ? "it is a folder" : "it is not a regular file", error);
    }
    return access(name, W_OK) == 0 || cannot_write(name, strerror(errno), error);
}

/* For a file that does not exist yet. Sets errno on failure. */
static bool resolve_new(const char* name, char target[PATH_MAX])
{
    const char* slash = strrchr(name, '/');
    const char* base = slash ? slash + 1 : name;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(base - name), name);
    if (!realpath(folder, target)) {
        return false;
    }
    const size_t used = strlen(target);
    errno = ENAMETOOLONG;
    return (size_t)snprintf(target + used, PATH_MAX - used, "/%s", base) < PATH_MAX - used;
}

/* Finds the output's target, and the permissions that it is to have. */
static bool place(Output* output, const Options* options, mode_t* mode, Error* error)
{
    const char* name = output->name;
    struct stat file;
    if (stat(name, &file) == 0) {
        *mode = file.st_mode & 0777;
        return may_replace(name, &file, options, error) &&
               (realpath(name, output->target) || cannot_write(name, strerror(errno), error));
    }
    const mode_t mask = umask(0);
    umask(mask);
    *mode = 0666 & ~mask;
    return (errno == ENOENT && resolve_new(name, output->target)) ||
           cannot_write(name, strerror(errno), error);
}

static bool is_distinct(const Output* output, Error* error)
{
    for (int i = 0; i < count; ++i) {
        if (strcmp(outputs[i].target, output->target) == 0) {
            return cannot_write(output->name, "it is named for two outputs", error);
        }
    }
    return true;
}

static bool create(Output* output, mode_t mode, Error* error)
{
    const int folder = (int)(strrchr(output->target, '/') - output->target);
    snprintf(output->temporary, sizeof output->temporary, "%.*s/.quell-XXXXXX", folder,
             output->target);
    const sigset_t before = block_signals();
    output->descriptor = mkstemp(output->temporary);
    if (output->descriptor < 0) {
        output->failure = errno;
    } else {
        fchmod(output->descriptor, mode); /* a memory card's file system may have no modes */
        ++count;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return output_check(output, error);
}

Output* output_open(const char* name, const Options* options, Error* error)
{
    if (strcmp(name, "-") == 0) {
        cannot_write(name, "outputs are files, and cannot go to standard output", error);
        return NULL;
    }
    if (count == MAX_OUTPUTS) {
        cannot_write(name, "there are too many outputs", error);
        return NULL;
    }
    Output* output = &outputs[count];
    *output = (Output){.name = name};
    mode_t mode = 0;
    const bool open = place(output, options, &mode, error) && is_distinct(output, error) &&
                      create(output, mode, error);
    return open ? output : NULL;
}

bool outputs_make_folder(const char* name, Error* error)
{
    if (folder_count == MAX_FOLDERS) {
        return true;
    }
    const sigset_t before = block_signals();
    const int cause = mkdir(name, 0777) == 0 ? 0 : errno;
    if (cause == 0) {
        folders[folder_count++] = name;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return cause == 0 || cause == EEXIST ||
           FAIL(error, "cannot make the folder '%s': %s", name, strerror(cause));
}

int write_fully(int descriptor, const void* bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(descriptor, (const char*)bytes + done, size - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

bool output_write(Output* output, const void* bytes, size_t size)
{
    if (!output->failure) {
        output->failure = write_fully(output->descriptor, bytes, size);
    }
    return !output->failure;
}

bool output_check(const Output* output, Error* error)
{
    return !output->failure || cannot_write(output->name, strerror(output->failure), error);
}

bool outputs_commit(Error* error)
{
    /* Some file systems report a full disk only now. */
    for (Output* output = outputs; output < outputs + count; ++output) {
        if (!output->failure && fsync(output->descriptor) != 0 && errno != EINVAL) {
            output->failure = errno;
        }
        if (!output_check(output, error)) {
            return false;
        }
    }
    const sigset_t before = block_signals();
    bool good = true;
    while (good && count > 0) {
        const Output* output = &outputs[count - 1];
        good = rename(output->temporary, output->target) == 0 ||
               cannot_write(output->name, strerror(errno), error);
        if (good) {
            close(output->descriptor);
            --count;
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return good;
}

void outputs_discard(void)
{
    const sigset_t before = block_signals();
    for (; count > 0; --count) {
        close(outputs[count - 1].descriptor);
        unlink(outputs[count - 1].temporary);
    }
    remove_folders();
    folder_count = 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}
