#include "host-test/cli/files/format.h"

#include "host-test/cli/text/text.h"

#include <string.h>
#include <strings.h>

/* A container that comes with its codec names both. */
static const struct {
    const char* extension;
    int code;
} CONTAINERS[] = {
    {"wav", SF_FORMAT_WAV},
    {"bwf", SF_FORMAT_WAV},
    {"rf64", SF_FORMAT_RF64},
    {"w64", SF_FORMAT_W64},
    {"aif", SF_FORMAT_AIFF},
    {"aiff", SF_FORMAT_AIFF},
    {"aifc", SF_FORMAT_AIFF},
    {"caf", SF_FORMAT_CAF},
    {"au", SF_FORMAT_AU},
    {"flac", SF_FORMAT_FLAC},
    {"ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {"oga", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {"opus", SF_FORMAT_OGG | SF_FORMAT_OPUS},
    {"mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
};

typedef struct {
    int code, bits, bytes;
    int fallback; /* for a container that lacks it */
} Encoding;

/* The first also stands in for any that is not here: those lose quality each time that they are
 * encoded, or pad the length to whole blocks. */
static const Encoding ENCODINGS[] = {
    {SF_FORMAT_PCM_24, 24, 3, SF_FORMAT_PCM_16}, {SF_FORMAT_PCM_16, 16, 2, 0},
    {SF_FORMAT_PCM_32, 32, 4, SF_FORMAT_PCM_24}, {SF_FORMAT_PCM_S8, 8, 1, SF_FORMAT_PCM_U8},
    {SF_FORMAT_PCM_U8, 8, 1, SF_FORMAT_PCM_S8},  {SF_FORMAT_FLOAT, 0, 4, SF_FORMAT_PCM_24},
    {SF_FORMAT_DOUBLE, 0, 8, SF_FORMAT_PCM_24},  {SF_FORMAT_ULAW, 16, 1, SF_FORMAT_PCM_16},
    {SF_FORMAT_ALAW, 16, 1, SF_FORMAT_PCM_16},
};

/* What a 32-bit size leaves for the samples, beside the headers. */
static const uint64_t SMALL_CONTAINER_BYTES = UINT32_MAX - (1U << 20);

/* Empty if it has none. */
static const char* extension_of(const char* name)
{
    const char* dot = strrchr(name, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}

bool has_extension(const char* name, const char* extension)
{
    return strcasecmp(extension_of(name), extension) == 0;
}

static bool choose_container(const char* name, const Source* primary, int* code, Error* error)
{
    Text known = {""};
    for (size_t i = 0; i < sizeof CONTAINERS / sizeof *CONTAINERS; ++i) {
        if (has_extension(name, CONTAINERS[i].extension)) {
            *code = CONTAINERS[i].code;
            return true;
        }
        text_list(&known, CONTAINERS[i].extension);
    }
    if (!has_extension(name, "") && !has_extension(name, extension_of(primary->name))) {
        return FAIL(error, "cannot write '%s': its extension is not one of %s", name, known.bytes);
    }
    const int container = primary->info.format & SF_FORMAT_TYPEMASK;
    *code = container == SF_FORMAT_OGG || container == SF_FORMAT_MPEG ? SF_FORMAT_WAV : container;
    return true;
}

static const Encoding* find_encoding(int code)
{
    for (size_t i = 0; i < sizeof ENCODINGS / sizeof *ENCODINGS; ++i) {
        if (ENCODINGS[i].code == code) {
            return &ENCODINGS[i];
        }
    }
    return &ENCODINGS[0];
}

static const Encoding* choose_encoding(int container, const Source* primary, uint32_t channels)
{
    const Encoding* encoding = find_encoding(primary->info.format & SF_FORMAT_SUBMASK);
    for (int tries = 0; tries < 3 && encoding->fallback; ++tries) {
        const SF_INFO info = {.samplerate = primary->info.samplerate,
                              .channels = (int)channels,
                              .format = container | encoding->code};
        if (sf_format_check(&info)) {
            return encoding;
        }
        encoding = find_encoding(encoding->fallback);
    }
    return find_encoding(SF_FORMAT_PCM_16);
}

bool format_choose(const char* name, const Source* primary, uint32_t channels, Format* format,
                   Error* error)
{
    int container = 0;
    if (!choose_container(name, primary, &container, error)) {
        return false;
    }
    if (container & SF_FORMAT_SUBMASK) {
        *format = (Format){container, .clips = true, .max_frames = UINT64_MAX};
        return true;
    }
    const Encoding* encoding = choose_encoding(container, primary, channels);
    const uint64_t most = SMALL_CONTAINER_BYTES / ((uint64_t)encoding->bytes * channels);
    const bool is_wav = container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX;
    const bool was_rf64 = (primary->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64;
    const bool outgrown = is_wav && (was_rf64 || source_length(primary) > most);
    const bool small = (is_wav && !outgrown) || container == SF_FORMAT_AIFF;
    *format = (Format){(outgrown ? SF_FORMAT_RF64 : container) | encoding->code, encoding->bits,
                       encoding->bits > 0, small ? most : UINT64_MAX};
    return true;
}
