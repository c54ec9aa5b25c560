/* What the fuzzers share. Each fuzz_*.c is one libFuzzer program. */
#pragma once

#include "dsp/fir/path.h"
#include "host-test/host/bundle.h"
#include "host-test/host/instance.h"

#include <stddef.h>

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

/* A broken promise stops the fuzzer, as a crash does. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char* condition, const char* file, int line);

/* The input as a string, for the caller to free(). */
char* fuzz_text(const uint8_t* data, size_t size);

/* A file in memory, which keeps its descriptor and name when it is filled again. Starts zeroed. */
typedef struct {
    int descriptor;
    char name[32];
} ScratchFile;

void fuzz_fill(ScratchFile* file, const void* bytes, size_t size);

/* The name of a short, silent WAV file with four channels. */
const char* fuzz_recording(void);

/* An instance that lasts as long as the program. Each plugin has a rate of its own. */
Instance* fuzz_instance(PluginId id);

/* Plays noise through a restored instance, with controls that `choice` picks. The output must be
 * finite, and the state that it then saves must load. */
void fuzz_play(Instance* instance, uint64_t choice);

/* Each of the plugin's inputs is within its range, or NaN for one that is left alone. */
void fuzz_require_in_range(const Plugin* plugin, const float values[MAX_CONTROLS]);
