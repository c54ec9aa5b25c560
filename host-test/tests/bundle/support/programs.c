#include "host-test/tests/bundle/support/programs.h"

#include "host-test/tests/bundle/support/rig.h"

#include <ftw.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <sndfile.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    KEPT_BYTES = 3000, /* of a command's output: Check's messages are limited */
    MAX_FILE_CHANNELS = MAX_STAGE_CHANNELS + MAX_CHANNELS,
};

static char scratch[] = "/tmp/quell-test-XXXXXX";

static int remove_entry(const char* name, const struct stat* status, int kind, struct FTW* walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(name);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void enter_scratch_folder(void)
{
    char path[PATH_MAX];
    ck_assert(realpath(".", path) && setenv("SOURCE", path, 1) == 0);
    ck_assert(realpath(bundle_folder(), path) && setenv("QUELL_BUNDLE", path, 1) == 0);
    ck_assert(setenv("LV2_PATH", dirname(path), 1) == 0);
    ck_assert(mkdtemp(scratch) && chdir(scratch) == 0 && setenv("HOME", scratch, 1) == 0);
    unsetenv("XDG_CONFIG_HOME");
    unsetenv("XDG_CACHE_HOME");
    setenv("JACK_DEFAULT_SERVER", basename(scratch), 1);
    setenv("JACK_NO_START_SERVER", "1", 1);
    atexit(remove_scratch);
}

__attribute__((format(printf, 2, 0))) static const char*
compose(const char* preamble, const char* format, va_list arguments)
{
    static char command[512];
    const int length = snprintf(command, sizeof command, "%s", preamble);
    vsnprintf(command + length, sizeof command - (size_t)length, format, arguments);
    return command;
}

const char* shell(const char* format, ...)
{
    static char output[2 * KEPT_BYTES + 1];
    va_list arguments;
    va_start(arguments, format);
    const char* command = compose("exec 2>&1 </dev/null; ", format, arguments);
    va_end(arguments);

    FILE* pipe = popen(command, "r");
    ck_assert_ptr_nonnull(pipe);
    size_t size = 0;
    for (size_t got = 0; (got = fread(output + size, 1, KEPT_BYTES, pipe)) > 0;) {
        const size_t dropped = size + got > KEPT_BYTES ? size + got - KEPT_BYTES : 0;
        size += got - dropped;
        memmove(output, output + dropped, size);
    }
    output[size] = '\0';
    ck_assert_msg(pclose(pipe) == 0, "%s\nfailed:\n%s", command, output);
    return output;
}

pid_t spawn(const char* format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char* command = compose("exec >/dev/null 2>&1 </dev/null ", format, arguments);
    va_end(arguments);

    const pid_t program = fork();
    if (program == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(EXIT_FAILURE);
    }
    ck_assert_int_gt(program, 0);
    return program;
}

void stop(pid_t program)
{
    kill(program, SIGTERM);
    ck_assert_int_eq(waitpid(program, NULL, 0), program);
}

void write_sound(const char* name, const Signal channels[], uint32_t count)
{
    SF_INFO info = {.samplerate = (int)channels[0].rate,
                    .channels = (int)count,
                    .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE* file = sf_open(name, SFM_WRITE, &info);
    ck_assert_msg(file, "%s: %s", name, sf_strerror(NULL));
    float* frames = calloc(channels[0].frames, sizeof(float) * count);
    for (size_t i = 0; frames && i < channels[0].frames * count; ++i) {
        frames[i] = channels[i % count].samples[i / count];
    }
    ck_assert(frames && sf_writef_float(file, frames, (sf_count_t)channels[0].frames) > 0);
    free(frames);
    sf_close(file);
}

void write_inputs(const char* name, const Scene* scene)
{
    Signal channels[MAX_FILE_CHANNELS];
    memcpy(channels, scene->primary, sizeof scene->primary);
    memcpy(channels + scene->layout.primaries, scene->reference, sizeof scene->reference);
    write_sound(name, channels, scene->layout.primaries + scene->layout.references);
}

Signal read_sound(const char* name, uint32_t channel)
{
    SF_INFO info = {0};
    SNDFILE* file = sf_open(name, SFM_READ, &info);
    ck_assert_msg(file, "%s: %s", name, sf_strerror(NULL));
    ck_assert_int_gt(info.channels, channel);
    const Signal all =
        silence(info.samplerate * info.channels, (double)info.frames / info.samplerate);
    const Signal one = silence(info.samplerate, (double)info.frames / info.samplerate);
    ck_assert_int_eq(sf_readf_float(file, all.samples, info.frames), info.frames);
    for (size_t n = 0; n < one.frames; ++n) {
        one.samples[n] = all.samples[n * (size_t)info.channels + channel];
    }
    sf_close(file);
    return one;
}
