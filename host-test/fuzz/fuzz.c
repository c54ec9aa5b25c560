#include "host-test/fuzz/fuzz.h"

#include "dsp/base/settings.h"
#include "host-test/host/state.h"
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

Instance* fuzz_instance(PluginId id)
{
    static const double rates[PLUGIN_COUNT] = {48000, MIN_RATE, MAX_RATE, 44100,
                                               16000, MIN_RATE, 96000,    48000};
    static Instance* instances[PLUGIN_COUNT];
    static Bundle* bundle;
    if (!instances[id]) {
        Error error;
        bundle = bundle ? bundle : bundle_open(NULL, &error);
        REQUIRE(bundle);
        const Plugin* plugin = bundle_find(bundle, id, &error);
        REQUIRE(plugin);
        instances[id] = instance_new(plugin, rates[id], URID_FEATURES, &error);
        REQUIRE(instances[id]);
    }
    return instances[id];
}

/* A plugin takes those that it has. */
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
    instance_set(instance, "length", 0);
    instance_set(instance, "enabled", random_uniform(seed) < 0.9 ? 1.0F : 0.0F);
}

static void require_state_loads(Instance* instance)
{
    State state = {0};
    instance_deactivate(instance);
    REQUIRE(instance_save(instance, &state) == LV2_STATE_SUCCESS);
    REQUIRE(instance_restore(instance, &state) == LV2_STATE_SUCCESS);
    state_clear(&state);
}

void fuzz_play(Instance* instance, uint64_t choice)
{
    static float in[PLAYED + MAX_STAGE_CHANNELS];
    static float out[MAX_STAGE_CHANNELS][PLAYED];
    float* ins[MAX_STAGE_CHANNELS];
    float* outs[MAX_STAGE_CHANNELS];
    pick_controls(instance, &choice);
    for (size_t n = 0; n < sizeof in / sizeof *in; ++n) {
        in[n] = (float)(random_uniform(&choice) - 0.5);
    }
    for (size_t c = 0; c < MAX_STAGE_CHANNELS; ++c) {
        ins[c] = in + 1 + c;
        outs[c] = out[c];
    }
    instance_activate(instance);
    instance_run(instance, ins, (float*[]){in, in + 3}, outs, PLAYED - 3);
    for (size_t i = 0; i < instance->plugin->outputs * PLAYED; ++i) {
        REQUIRE(isfinite(out[i / PLAYED][i % PLAYED]));
    }
    require_state_loads(instance);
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
