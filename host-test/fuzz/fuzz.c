#include "host-test/fuzz/fuzz.h"

#include "dsp/base/settings.h"
#include "host-test/cli/hosting.h"
#include "host-test/host/urids.h"
#include "host-test/tests/support/signals.h"

#include <sanitizer/common_interface_defs.h>
#include <sanitizer/lsan_interface.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    PLAYED = 1024, /* frames: long enough for a restored path to come into use */
    ORDER = 128,   /* small, so that many inputs are tried */
};

/* libsndfile 1.2 does not free what libvorbis took for a damaged Ogg file that it refuses. */
__attribute__((visibility("default"))) const char* __lsan_default_suppressions(void)
{
    return "leak:libvorbis.so";
}

/* The fuzzers' own standard error is closed, and the sanitizers' is not. */
_Noreturn void fuzz_fail(const char* condition, const char* file, int line)
{
    char message[512];
    snprintf(message, sizeof message, "%s:%d: this does not hold: %s", file, line, condition);
    __sanitizer_report_error_summary(message);
    abort();
}

char* fuzz_text(const uint8_t* data, size_t size)
{
    char* text = strndup((const char*)data, size);
    REQUIRE(text);
    return text;
}

void fuzz_fill(ScratchFile* file, const void* bytes, size_t size)
{
    if (!*file->name) {
        file->descriptor = memfd_create("input", 0);
        snprintf(file->name, sizeof file->name, "/proc/self/fd/%d", file->descriptor);
    }
    REQUIRE(ftruncate(file->descriptor, 0) == 0);
    REQUIRE(pwrite(file->descriptor, bytes, size, 0) == (ssize_t)size);
    REQUIRE(lseek(file->descriptor, 0, SEEK_SET) == 0);
}

const char* fuzz_recording(void)
{
    static ScratchFile file;
    if (!*file.name) {
        static const float samples[4 * PLAYED];
        fuzz_fill(&file, "", 0);
        SF_INFO info = {.samplerate = 48000, .channels = 4};
        info.format = SF_FORMAT_WAV | SF_FORMAT_PCM_16;
        SNDFILE* sound = sf_open(file.name, SFM_WRITE, &info);
        REQUIRE(sound && sf_writef_float(sound, samples, PLAYED) == PLAYED);
        sf_close(sound);
    }
    return file.name;
}

Instance* fuzz_instance(uint32_t primaries, uint32_t references)
{
    static const double rates[] = {48000, MIN_RATE, MAX_RATE};
    static Instance* instances[3];
    static Bundle* bundle;
    const uint32_t index = primaries + references - 2;
    if (!instances[index]) {
        Error error;
        bundle = bundle ? bundle : bundle_open(NULL, &error);
        REQUIRE(bundle);
        const Plugin* plugin = bundle_plugin(bundle, primaries, references, &error);
        REQUIRE(plugin);
        instances[index] = instance_new(plugin, rates[index], URID_FEATURES, &error);
        REQUIRE(instances[index]);
    }
    return instances[index];
}

static void pick_controls(Instance* instance, uint64_t* seed)
{
    const char* const switches[] = {"adapt", "align", "protect", "nonlinear"};
    for (size_t i = 0; i < sizeof switches / sizeof *switches; ++i) {
        instance_set(instance, switches[i], random_uniform(seed) < 0.75 ? 1.0F : 0.0F);
    }
    const double algorithm = ALGORITHM_COUNT * (2 * random_uniform(seed) - 1);
    instance_set(instance, "algorithm", (float)fmax(ALGORITHM_SUBBAND, floor(algorithm)));
    instance_set(instance, "lookahead", random_uniform(seed) < 0.25 ? MAX_LOOKAHEAD_MS : 0);
    instance_set(instance, "order", ORDER);
}

void fuzz_play(Instance* instance, uint64_t choice)
{
    static float in[PLAYED];
    static float out[MAX_CHANNELS][PLAYED];
    pick_controls(instance, &choice);
    for (size_t n = 0; n < PLAYED; ++n) {
        in[n] = (float)(random_uniform(&choice) - 0.5);
    }
    instance_activate(instance);
    instance_run(instance, (float*[]){in + 1, in + 2}, (float*[]){in, in + 3},
                 (float*[]){out[0], out[1]}, PLAYED - 3);
    for (size_t n = 0; n < PLAYED; ++n) {
        REQUIRE(isfinite(out[0][n]) && isfinite(out[1][n]));
    }
    Arena arena = {0};
    Path path;
    Error error;
    REQUIRE(hosting_get_path(instance, &arena, &path, &error));
    arena_free(&arena);
}

void fuzz_require_in_range(const Plugin* plugin, const float values[MAX_CONTROLS])
{
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        if (!control->output && !isnan(values[i])) {
            REQUIRE(values[i] >= control->minimum && values[i] <= control->maximum);
            REQUIRE(!(control->integer || control->toggled) || values[i] == floorf(values[i]));
        }
    }
}
