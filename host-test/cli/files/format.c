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
    const int container = primary->info.format & SF_FORMAT_TYPEMASK;
    const bool can_follow = container != 0 && container != SF_FORMAT_OGG;
    if (!has_extension(name, "") &&
        !(can_follow && has_extension(name, extension_of(primary->name)))) {
        return FAIL(error, "cannot write '%s': its extension is not one of %s", name, known.bytes);
    }
    *code = can_follow ? container : SF_FORMAT_WAV;
    return true;
}

/* The lowest rate of the codec that loses no bandwidth, or else its highest. */
static int choose_rate(int code, int rate)
{
    static const int opus[] = {8000, 12000, 16000, 24000, 48000, 0};
    static const int mp3[] = {8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 0};
    const int codec = code & SF_FORMAT_SUBMASK;
    if (codec != SF_FORMAT_OPUS && codec != SF_FORMAT_MPEG_LAYER_III) {
        /* A FLAC frame gives a rate beyond 16 bits in tens of hertz. */
        return code == SF_FORMAT_FLAC && rate > UINT16_MAX ? (rate + 9) / 10 * 10 : rate;
    }
    const int* choice = codec == SF_FORMAT_OPUS ? opus : mp3;
    while (choice[0] < rate && choice[1] > 0) {
        ++choice;
    }
    return *choice;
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
    const int rate = choose_rate(container, primary->info.samplerate);
    if (container & SF_FORMAT_SUBMASK) {
        *format = (Format){container, .clips = true, .max_frames = UINT64_MAX, .rate = rate};
        return true;
    }
    const Encoding* encoding = choose_encoding(container, primary, channels);
    const uint64_t most = SMALL_CONTAINER_BYTES / ((uint64_t)encoding->bytes * channels);
    const bool is_wav = container == SF_FORMAT_WAV || container == SF_FORMAT_WAVEX;
    const bool was_rf64 = (primary->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64;
    const bool outgrown = is_wav && (was_rf64 || source_length(primary) > most);
    const bool small = (is_wav && !outgrown) || container == SF_FORMAT_AIFF;
    *format = (Format){(outgrown ? SF_FORMAT_RF64 : container) | encoding->code, encoding->bits,
                       encoding->bits > 0, small ? most : UINT64_MAX, rate};
    return true;
}
