#include "host-test/cli/files/source.h"

#include "host-test/cli/files/resampling.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DAY_S = 24 * 3600;

bool source_open(Source* source, const char* name, Error* error)
{
    source->name = name;
    if (!reader_open(&source->reader, name, error)) {
        return false;
    }
    source->info = source->reader.audio.info;
    memset(source->reader.audio.unused, true, sizeof source->reader.audio.unused);
    source->decoded = calloc((size_t)source->info.channels * BLOCK, sizeof(float));
    return source->decoded || FAIL(error, OUT_OF_MEMORY);
}

void source_close(Source* source)
{
    if (source->resampler) {
        soxr_delete(source->resampler);
    }
    reader_close(&source->reader);
    free(source->decoded);
    memset(source, 0, sizeof *source);
}

void source_pick(Source* source, uint32_t channel)
{
    source->picks[source->pick_count++] = channel;
    source->reader.audio.unused[channel] = false;
}

int source_track_of(const Source* source, uint32_t channel)
{
    const Audio* audio = &source->reader.audio;
    int track = 0;
    for (int rest = (int)channel;
         track + 1 < audio->track_count && rest >= audio->tracks[track].channels;) {
        rest -= audio->tracks[track++].channels;
    }
    return track;
}

bool source_picks_one_track(const Source* source, uint32_t count)
{
    bool one = true;
    for (uint32_t i = 1; i < count; ++i) {
        one &=
            source_track_of(source, source->picks[i]) == source_track_of(source, source->picks[0]);
    }
    return one;
}

void source_follow_pick(Source* source)
{
    if (source->reader.audio.track_count > 1) {
        audio_follow(&source->reader.audio, source_track_of(source, source->picks[0]));
        source->info = source->reader.audio.info;
    }
}

bool source_check_rate(const Source* source, Error* error)
{
    const int rate = source->info.samplerate;
    return (rate >= MIN_RATE && rate <= MAX_RATE) ||
           FAIL(error, "'%s' has a sample rate of %d Hz, and Quell works from %d to %d Hz",
                source->name, rate, MIN_RATE, MAX_RATE);
}

/* Fills `picked`, interleaved. It is also the resampler's supply. */
static size_t decode(void* data, soxr_in_t* samples, size_t wanted)
{
    Source* source = data;
    *samples = source->picked;
    if (source->ended) {
        return 0;
    }
    size_t frames = wanted;
    source->failed = !reader_read(&source->reader, source->decoded, &frames, &source->failure);
    frames = source->failed ? 0 : frames;
    source->ended = frames < wanted;
    source->position += frames;
    float* picked = source->picked;
    for (size_t n = 0; n < frames; ++n) {
        const float* frame = source->decoded + n * (size_t)source->info.channels;
        for (uint32_t c = 0; c < source->pick_count; ++c) {
            const float sample = frame[source->picks[c]];
            source->not_finite += isfinite(sample) ? 0 : 1;
            *picked++ = isfinite(sample) ? sample : 0;
        }
    }
    return frames;
}

bool source_resample(Source* source, double rate, Error* error)
{
    if (rate == source->info.samplerate) {
        return true;
    }
    source->resampler =
        steep_resampler(source->info.samplerate, rate, source->pick_count, source->name, error);
    if (!source->resampler) {
        return false;
    }
    const soxr_error_t problem = soxr_set_input_fn(source->resampler, decode, source, BLOCK);
    return !problem || FAIL(error, "cannot resample '%s': %s", source->name, problem);
}

bool source_read(Source* source, float* const channels[], uint32_t* frames, Error* error)
{
    soxr_in_t interleaved = source->resampled;
    const size_t read = source->resampler
                            ? soxr_output(source->resampler, source->resampled, *frames)
                            : decode(source, &interleaved, *frames);
    if (source->failed) {
        *error = source->failure;
        return false;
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
    return (uint64_t)source->info.frames;
}

double source_time_stamp(const Source* source)
{
    const Metadata* metadata = &source->reader.audio.metadata;
    const double frames =
        ldexp(metadata->broadcast.time_reference_high, 32) + metadata->broadcast.time_reference_low;
    return metadata->is_broadcast ? frames / source->info.samplerate : (double)NAN;
}

/* BWF counts from midnight, which may fall between the two starts. */
double source_stamps_apart(const Source* source, const Source* other)
{
    return remainder(source_time_stamp(source) - source_time_stamp(other), DAY_S);
}

void source_warn(const Source* source, Warnings* warnings)
{
    if (source->not_finite > 0) {
        WARN(warnings, "not-finite", "'%s' has %" PRIu64 " NaN or infinite sample%s, read as 0",
             source->name, source->not_finite, plural(source->not_finite));
    }
    reader_warn(&source->reader, warnings);
}
