#include "host-test/cli/files/source.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A program that writes to a pipe cannot know the size, and puts at least this in the header. */
static const long STREAMED_BYTES = 0x7F000000;

/* libsndfile's MP3 decoder prints notes of its own, before the one line that names the cause. */
static SNDFILE* open_quietly(const char* name, SF_INFO* info)
{
    const int saved = dup(STDERR_FILENO);
    const int nowhere = open("/dev/null", O_WRONLY);
    const bool silenced = saved >= 0 && nowhere >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
    SNDFILE* file = sf_open(strcmp(name, "-") == 0 ? "./-" : name, SFM_READ, info);
    if (silenced) {
        dup2(saved, STDERR_FILENO);
    }
    close(nowhere);
    close(saved);
    return file;
}

/* The number after `label` in libsndfile's account of a file, or 0. */
static long logged_number(SNDFILE* file, const char* label)
{
    Text log = {""};
    sf_command(file, SFC_GET_LOG_INFO, log.bytes, TEXT_SIZE);
    const char* line = strstr(log.bytes, label);
    return line ? strtol(line + strlen(label) + strspn(line + strlen(label), " :"), NULL, 10) : 0;
}

/* libsndfile's own words for these causes speak of its internals. */
static bool explain_refusal(const char* name, Error* error)
{
    const long bits = logged_number(NULL, "Bit Width") + logged_number(NULL, "bits_per_sample");
    if (bits > 0 && bits != 8 && bits != 16 && bits != 24 && bits != 32) {
        return FAIL(error,
                    "cannot read '%s': libsndfile does not decode its %ld-bit samples; "
                    "convert it to 16, 24 or 32 bits",
                    name, bits);
    }
    if (sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT || strstr(sf_strerror(NULL), "not exist")) {
        return FAIL(error,
                    "cannot read '%s': it is not in an audio format that libsndfile knows, "
                    "such as WAV, AIFF, FLAC, Ogg or MP3",
                    name);
    }
    if (logged_number(NULL, "RIFF :") > logged_number(NULL, "\nLength :")) {
        return FAIL(error, "cannot read '%s': it is cut short", name);
    }
    return FAIL(error, "cannot read '%s': %s", name, sf_strerror(NULL));
}

bool source_open(Source* source, const char* name, Error* error)
{
    source->name = name;
    struct stat status;
    if (stat(name, &status) != 0 || access(name, R_OK) != 0) {
        return FAIL(error, "cannot read '%s': %s", name, strerror(errno));
    }
    if (S_ISDIR(status.st_mode) || (S_ISREG(status.st_mode) && status.st_size == 0)) {
        return FAIL(error, "cannot read '%s': it is %s", name,
                    S_ISDIR(status.st_mode) ? "a folder" : "empty");
    }
    source->file = open_quietly(name, &source->info);
    if (!source->file) {
        return explain_refusal(name, error);
    }
    source->decoded = calloc((size_t)source->info.channels * BLOCK, sizeof(float));
    return source->decoded || FAIL(error, OUT_OF_MEMORY);
}

void source_close(Source* source)
{
    if (source->resampler) {
        soxr_delete(source->resampler);
    }
    if (source->file) {
        sf_close(source->file);
    }
    free(source->decoded);
    memset(source, 0, sizeof *source);
}

/* Fills `picked`, interleaved. It is also the resampler's supply. */
static size_t decode(void* data, soxr_in_t* samples, size_t wanted)
{
    Source* source = data;
    *samples = source->picked;
    if (source->ended) {
        return 0;
    }
    const sf_count_t frames = sf_readf_float(source->file, source->decoded, (sf_count_t)wanted);
    source->failure = sf_error(source->file);
    source->ended = frames < (sf_count_t)wanted || source->failure;
    source->position += (uint64_t)frames;
    float* picked = source->picked;
    for (sf_count_t n = 0; n < frames; ++n) {
        for (uint32_t c = 0; c < source->pick_count; ++c) {
            const float sample = source->decoded[n * source->info.channels + source->picks[c]];
            source->not_finite += isfinite(sample) ? 0 : 1;
            *picked++ = isfinite(sample) ? sample : 0;
        }
    }
    return (size_t)frames;
}

bool source_resample(Source* source, double rate, Error* error)
{
    if (rate == source->info.samplerate) {
        return true;
    }
    /* Steep, because echo in the filter's transition band could not be cancelled. */
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ | SOXR_STEEP_FILTER, 0);
    soxr_error_t problem = NULL;
    source->resampler = soxr_create(source->info.samplerate, rate, source->pick_count, &problem,
                                    NULL, &quality, NULL);
    if (!problem) {
        problem = soxr_set_input_fn(source->resampler, decode, source, BLOCK);
    }
    return !problem || FAIL(error, "cannot resample '%s': %s", source->name, problem);
}

bool source_read(Source* source, float* const channels[], uint32_t* frames, Error* error)
{
    soxr_in_t interleaved = source->resampled;
    const size_t read = source->resampler
                            ? soxr_output(source->resampler, source->resampled, *frames)
                            : decode(source, &interleaved, *frames);
    if (source->failure) {
        return FAIL(error, "cannot read '%s': it is damaged at %.1f s (%s)", source->name,
                    (double)source->position / source->info.samplerate,
                    sf_error_number(source->failure));
    }
    if (source->ended && source->position == 0) {
        return FAIL(error, "'%s' holds no audio", source->name);
    }
    const float* samples = interleaved;
    for (uint32_t c = 0; c < source->pick_count; ++c) {
        for (size_t n = 0; n < *frames; ++n) {
            channels[c][n] = n < read ? samples[n * source->pick_count + c] : 0;
        }
    }
    *frames = (uint32_t)read;
    return true;
}

uint64_t source_length(const Source* source)
{
    const bool known = source->info.seekable && source->info.frames != SF_COUNT_MAX;
    return known ? (uint64_t)source->info.frames : 0;
}

/* libsndfile mends the length in the header of a short WAV, RF64 or AIFF, and only its log tells.
 */
static bool header_overstates(SNDFILE* file)
{
    const long bytes = logged_number(file, "\nLength :");
    const long promised = logged_number(file, "\ndata :") + logged_number(file, " SSND :");
    const bool streamed = promised >= STREAMED_BYTES;
    return (promised > bytes && !streamed) || logged_number(file, " Data size :") > bytes;
}

static bool cut_short(const Source* source)
{
    const bool estimated = (source->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG;
    return source->ended && source->info.seekable && !estimated &&
           (source->position < source_length(source) || header_overstates(source->file));
}

void source_warn(const Source* source, Warnings* warnings)
{
    if (source->not_finite > 0) {
        WARN(warnings, "not-finite", "'%s' has %" PRIu64 " NaN or infinite sample%s, read as 0",
             source->name, source->not_finite, plural(source->not_finite));
    }
    if (cut_short(source)) {
        WARN(warnings, "cut-short", "'%s' ends at %.1f s, before its header says that it does",
             source->name, (double)source->position / source->info.samplerate);
    }
}
