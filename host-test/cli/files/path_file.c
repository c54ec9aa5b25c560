#include "host-test/cli/files/path_file.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/files/memory_file.h"
#include "host-test/cli/files/path_note.h"
#include "host-test/cli/files/sink.h"
#include "plugin/state/state.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Of a plain response's leading silence, this much stays in the taps, as room to adapt in. */
static const double MARGIN_S = 0.005;

typedef struct {
    float* samples; /* [frames][channels] */
    uint32_t frames, channels;
} PathAudio;

/* The order of a "true stereo" convolver: left to left, left to right, right to left, ... */
static uint32_t channel_of(const Layout* layout, uint32_t primary, uint32_t reference)
{
    return reference * layout->primaries + primary;
}

static uint32_t leading_zeros(const Path* path)
{
    return (uint32_t)lround(clamp(path->delay, 0, MAX_PATH_FILE_FRAMES));
}

/* At least one, since many programs refuse an empty file. */
static uint32_t file_frames(const Path* path)
{
    return max_u32(1, leading_zeros(path) + path->length);
}

Output* path_file_open(const char* name, const Options* options, Error* error)
{
    if (!has_extension(name, "wav") && !has_extension(name, "")) {
        error_set(error, "cannot write '%s': a path is a WAV file, so name it .wav", name);
        return NULL;
    }
    /* A loaded path is read whole before the work begins, so its successor may take its name. */
    Options others = *options;
    others.load_path = NULL;
    return output_open(name, &others, error);
}

static bool write_response(Sink* sink, const Layout* layout, const Path* path, Error* error)
{
    static float silence[BLOCK];
    const uint32_t zeros = file_frames(path) - path->length;
    for (uint32_t done = 0, frames = 0; done < zeros + path->length; done += frames) {
        frames = min_u32(BLOCK, (done < zeros ? zeros : zeros + path->length) - done);
        float* channels[MAX_PICKS];
        for (uint32_t p = 0; p < layout->primaries; ++p) {
            for (uint32_t r = 0; r < layout->references; ++r) {
                channels[channel_of(layout, p, r)] =
                    done < zeros ? silence : path->taps[p][r] + (done - zeros);
            }
        }
        if (!sink_write(sink, channels, frames, error)) {
            return false;
        }
    }
    return true;
}

bool path_file_write(Output* output, const Layout* layout, const Path* path, Error* error)
{
    const Format format = {SF_FORMAT_WAV | SF_FORMAT_FLOAT, .max_frames = MAX_PATH_FILE_FRAMES,
                           .rate = (int)path->rate};
    const Text note = path_note_write(path, layout->references);
    Sink sink;
    const bool written =
        sink_open_as(&sink, output, format, layout->primaries * layout->references, error) &&
        (sf_set_string(sink.file, SF_STR_COMMENT, note.bytes) == 0 ||
         FAIL(error, "cannot write '%s': %s", output->name, sf_strerror(sink.file))) &&
        write_response(&sink, layout, path, error);
    sink_close(&sink);
    return written;
}

static bool read_response(SNDFILE* file, const SF_INFO* info, Arena* arena, PathAudio* response,
                          Error* error)
{
    if (info->channels != 1 && info->channels != 2 && info->channels != 4) {
        return FAIL(error, "it has %d channels, and a path has 1, 2 or 4", info->channels);
    }
    if (info->frames < 1 || info->frames > MAX_PATH_FILE_FRAMES) {
        return FAIL(error, "a path has from 1 to %d frames", MAX_PATH_FILE_FRAMES);
    }
    *response = (PathAudio){ARENA_NEW(arena, float, info->frames * info->channels),
                            (uint32_t)info->frames, (uint32_t)info->channels};
    if (!response->samples) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    return sf_readf_float(file, response->samples, info->frames) == info->frames ||
           FAIL(error, "it is damaged");
}

static uint32_t silent_frames(const PathAudio* response)
{
    uint32_t i = 0;
    while (i < response->frames * response->channels && response->samples[i] == 0) {
        ++i;
    }
    return i / response->channels;
}

static bool measure_plain(const PathAudio* response, double rate, Path* path, Error* error)
{
    const double spare = silent_frames(response) - ceil(MARGIN_S * rate);
    path->rate = rate;
    path->delay = clamp(spare, 0, floor(MAX_DELAY_MS * rate / 1000));
    path->length = response->frames - leading_zeros(path);
    const uint32_t most = layout_max_order(&(Layout){.rate = rate});
    return path->length <= most ||
           FAIL(error, "it has %u taps after its delay, and the limit is %u", path->length, most);
}

static bool measure_noted(const PathAudio* response, const char* note, const Layout* layout,
                          Path* path, Error* error)
{
    return path_note_read(note, layout->references, path, error) &&
           ((path->rate == layout->rate && response->frames == file_frames(path) &&
             silent_frames(response) >= leading_zeros(path)) ||
            FAIL(error, "it was cut or resampled after it was saved; clear its comment to load "
                        "it as a plain impulse response"));
}

static bool copy_taps(const PathAudio* response, const Layout* layout, Arena* arena, Path* path,
                      Error* error)
{
    const float* first = response->samples + leading_zeros(path) * response->channels;
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            float* taps = path->taps[p][r] = ARENA_NEW(arena, float, path->length);
            if (!taps) {
                return FAIL(error, OUT_OF_MEMORY);
            }
            for (uint32_t k = 0; k < path->length; ++k) {
                taps[k] = first[k * response->channels + channel_of(layout, p, r)];
            }
        }
    }
    return state_can_hold(&ECHO_FORMAT, layout, &(Model){.path = *path}) ||
           FAIL(error, "%s", state_explain(STATE_OUT_OF_RANGE));
}

bool path_file_parse(const void* bytes, size_t size, Arena* arena, Layout* layout, Path* path,
                     Error* error)
{
    if (size > MAX_PATH_FILE_BYTES) {
        return FAIL(error, "a path is at most %d MiB", MAX_PATH_FILE_BYTES >> 20);
    }
    MemoryFile memory = {bytes, (sf_count_t)size, 0};
    SF_INFO info;
    SNDFILE* file = memory_file_open(&memory, &info);
    if (!file) {
        return FAIL(error, "it is not an audio file (%s)", sf_strerror(NULL));
    }
    *layout = (Layout){info.samplerate, info.channels > 2 ? 2 : 1, info.channels > 1 ? 2 : 1};
    *path = (Path){0};
    const char* note = sf_get_string(file, SF_STR_COMMENT);
    PathAudio response;
    const bool good = read_response(file, &info, arena, &response, error) &&
                      (path_note_is(note) ? measure_noted(&response, note, layout, path, error)
                                          : measure_plain(&response, layout->rate, path, error)) &&
                      copy_taps(&response, layout, arena, path, error);
    sf_close(file);
    return good;
}

static bool read_and_parse(const char* name, Arena* arena, Layout* layout, Path* path, Error* error)
{
    FILE* file = fopen(name, "rb");
    if (!file) {
        return FAIL(error, "%s", strerror(errno));
    }
    char* bytes = malloc(MAX_PATH_FILE_BYTES + 1);
    const size_t size = bytes ? fread(bytes, 1, MAX_PATH_FILE_BYTES + 1, file) : 0;
    const bool good = !bytes || ferror(file)
                          ? FAIL(error, "%s", strerror(errno))
                          : path_file_parse(bytes, size, arena, layout, path, error);
    free(bytes);
    fclose(file);
    return good;
}

bool path_file_load(const char* name, const Layout* layout, Arena* arena, Path* path, Error* error)
{
    Layout found;
    Error cause;
    if (!read_and_parse(name, arena, &found, path, &cause)) {
        return FAIL(error, "cannot load the path '%s': %s", name, cause.message);
    }
    return (found.primaries == layout->primaries && found.references == layout->references) ||
           FAIL(error,
                "cannot load the path '%s': it is for %u primary and %u reference channels, "
                "not %u and %u",
                name, found.primaries, found.references, layout->primaries, layout->references);
}
