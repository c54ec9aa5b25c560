#include "host-test/cli/decode/ffmpeg.h"

#include <dlfcn.h>
#include <string.h>

Ffmpeg ffmpeg;

static _Thread_local unsigned complaints;

static void on_log(void* context, int level, const char* format, va_list arguments)
{
    (void)context;
    (void)format;
    (void)arguments;
    complaints += level <= AV_LOG_ERROR;
}

unsigned ffmpeg_complaints(void)
{
    return complaints;
}

/* The versions are those of the headers, whose structures this program was compiled with. The
 * search of libavformat also covers libavcodec and libavutil, which it links. */
static const char* const LIBRARIES[] = {
    "libavformat.so." AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR),
    "libswresample.so." AV_STRINGIFY(LIBSWRESAMPLE_VERSION_MAJOR),
};

#define SYMBOL(name) {#name, &ffmpeg.name},

static const struct {
    const char* name;
    void* pointer; /* to the function's pointer */
} SYMBOLS[] = {FFMPEG_FUNCTIONS(SYMBOL)};

static bool bind_all(void* format, void* resample)
{
    for (size_t i = 0; i < sizeof SYMBOLS / sizeof *SYMBOLS; ++i) {
        const char* name = SYMBOLS[i].name;
        void* address = dlsym(strncmp(name, "swr_", 4) == 0 ? resample : format, name);
        if (!address) {
            return false;
        }
        memcpy(SYMBOLS[i].pointer, &address, sizeof address);
    }
    return true;
}

bool ffmpeg_load(Error* error)
{
    static bool loaded;
    if (loaded) {
        return true;
    }
    void* format = dlopen(LIBRARIES[0], RTLD_LAZY);
    void* resample = format ? dlopen(LIBRARIES[1], RTLD_LAZY) : NULL;
    if (!resample || !bind_all(format, resample)) {
        return FAIL(error, "it needs FFmpeg's libraries, which did not load (%s)", dlerror());
    }
    ffmpeg.av_log_set_callback(on_log);
    loaded = true;
    return true;
}
