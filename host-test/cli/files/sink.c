#include "host-test/cli/files/sink.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/files/resampling.h"

#include <errno.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

/* libsndfile writes through these, because its encoders do not all report a failed write. */

static sf_count_t output_length(void* output)
{
    struct stat status;
    return fstat(((Output*)output)->descriptor, &status) == 0 ? status.st_size : -1;
}

static sf_count_t output_seek(sf_count_t offset, int whence, void* output)
{
    return lseek(((Output*)output)->descriptor, offset, whence);
}

static sf_count_t output_tell(void* output)
{
    return output_seek(0, SEEK_CUR, output);
}

static sf_count_t output_append(const void* bytes, sf_count_t size, void* output)
{
    return output_write(output, bytes, (size_t)size) ? size : 0;
}

static const char* encoding_name(int code)
{
    SF_FORMAT_INFO info = {.format = code & SF_FORMAT_SUBMASK};
    return sf_command(NULL, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0 ? info.name : "";
}

bool sink_open_as(Sink* sink, Output* output, Format format, uint32_t channels, Error* error)
{
    SF_VIRTUAL_IO io = {output_length, output_seek, NULL, output_append, output_tell};
    SF_INFO info = {.samplerate = format.rate, .channels = (int)channels, .format = format.code};
    *sink = (Sink){output,
                   sf_open_virtual(&io, SFM_WRITE, &info, output),
                   .encoding = encoding_name(format.code),
                   .format = format,
                   .channels = channels,
                   .given_rate = format.rate};
    return output_check(output, error) &&
           (sink->file || FAIL(error, "cannot write '%s' at %d Hz: %s", output->name, format.rate,
                               sf_strerror(NULL)));
}

static bool resample_from(Sink* sink, int rate, Error* error)
{
    soxr_error_t problem = NULL;
    sink->given_rate = rate;
    if (rate != sink->format.rate) {
        sink->resampler =
            soxr_create(rate, sink->format.rate, sink->channels, &problem, NULL, NULL, NULL);
    }
    return !problem || FAIL(error, "cannot resample '%s': %s", sink->output->name, problem);
}

bool sink_open(Sink* sink, Output* output, const Source* primary, uint32_t channels, Error* error)
{
    Format format;
    if (!format_choose(output->name, primary, channels, &format, error) ||
        !sink_open_as(sink, output, format, channels, error)) {
        return false;
    }
    sink->lost_time_stamp =
        !metadata_write(&primary->reader.audio.metadata, sink->file, format.code);
    return resample_from(sink, primary->info.samplerate, error);
}

bool sink_open_any(Sink* sink, Output* output, Source* primary, uint32_t channels, Error* error)
{
    const MuxerKind* kind = muxer_kind(output->name);
    if (!kind) {
        Format format;
        Error cause;
        return (format_choose(output->name, primary, channels, &format, &cause) ||
                FAIL(error, "%s, %s", cause.message, muxer_extensions().bytes)) &&
               sink_open(sink, output, primary, channels, error);
    }
    *sink = (Sink){output, .muxer = muxer_open(kind, output, primary, channels, error),
                   .channels = channels};
    if (!sink->muxer) {
        return false;
    }
    const MuxerFacts facts = muxer_facts(sink->muxer);
    sink->format = (Format){.clips = facts.clips, .max_frames = UINT64_MAX, .rate = facts.rate};
    sink->encoding = facts.codec;
    sink->dropped_streams = facts.dropped_streams;
    sink->lost_time_stamp = primary->reader.audio.metadata.is_broadcast;
    return resample_from(sink, primary->info.samplerate, error);
}

bool sink_keep_original(Sink* sink, Error* error)
{
    if (!sink->muxer || sink->resampler || !muxer_can_copy(sink->muxer)) {
        return true;
    }
    sink->clipped = 0;
    return muxer_copy_instead(sink->muxer, error);
}

static float limit(Sink* sink, float sample)
{
    sink->peak = fmaxf(sink->peak, fabsf(sample));
    if (!sink->format.clips || fabsf(sample) <= 1) {
        return sample;
    }
    ++sink->clipped;
    return sample > 0 ? 1 : -1;
}

/* Rounds to `bits` at the top of 32. libsndfile's own conversion scales differently from its
 * reading, so that an untouched sample would not come back the same. */
static int32_t quantize(float sample, int bits)
{
    const double steps = (double)(1LL << (bits - 1));
    return (int32_t)(fmin(rint((double)sample * steps), steps - 1) * (double)(1LL << (32 - bits)));
}

/* Takes at most BLOCK interleaved frames, and clips them in place. */
static bool encode(void* context, float* samples, size_t frames, Error* error)
{
    Sink* sink = context;
    int32_t integers[BLOCK * MAX_PICKS];
    const int bits = sink->format.bits;
    for (size_t i = 0; i < frames * sink->channels; ++i) {
        samples[i] = limit(sink, samples[i]);
        integers[i] = bits > 0 ? quantize(samples[i], bits) : 0;
    }
    if (sink->muxer) {
        return muxer_write(sink->muxer, samples, frames, error);
    }
    const sf_count_t count = (sf_count_t)frames;
    const sf_count_t written = bits > 0 ? sf_writef_int(sink->file, integers, count)
                                        : sf_writef_float(sink->file, samples, count);
    return output_check(sink->output, error) &&
           (written == count ||
            FAIL(error, "cannot write '%s': %s", sink->output->name, sf_strerror(sink->file)));
}

static bool resample(Sink* sink, const float* samples, size_t frames, Error* error)
{
    return resampling_push(
        (Resampling){sink->resampler, sink->channels, sink->output->name, encode, sink}, samples,
        frames, error);
}

bool sink_write(Sink* sink, float* const channels[], uint32_t frames, Error* error)
{
    sink->frames += frames;
    if (sink->frames > sink->format.max_frames) {
        return FAIL(error, "cannot write '%s': its format ends at 4 GB; use .rf64, .w64 or .flac",
                    sink->output->name);
    }
    float samples[BLOCK * MAX_PICKS] = {0};
    for (size_t i = 0; i < (size_t)frames * sink->channels; ++i) {
        samples[i] = channels[i % sink->channels][i / sink->channels];
    }
    return sink->resampler ? resample(sink, samples, frames, error)
                           : encode(sink, samples, frames, error);
}

bool sink_finish(Sink* sink, Error* error)
{
    const bool done = (!sink->resampler || resample(sink, NULL, 0, error)) &&
                      (!sink->muxer || muxer_finish(sink->muxer, error));
    sink_close(sink);
    return done;
}

void sink_close(Sink* sink)
{
    if (sink->resampler) {
        soxr_delete(sink->resampler);
        sink->resampler = NULL;
    }
    if (sink->file) {
        sf_close(sink->file);
        sink->file = NULL;
    }
    muxer_close(sink->muxer);
    sink->muxer = NULL;
}

void sink_warn(const Sink* sink, Warnings* warnings)
{
    if (sink->clipped > 0) {
        WARN(warnings, "clipped",
             "clipped %" PRIu64 " sample%s in '%s', which would have peaked at %+.1f dBFS",
             sink->clipped, plural(sink->clipped), sink->output->name,
             20 * log10((double)sink->peak));
    }
    if (sink->given_rate != sink->format.rate) {
        WARN(warnings, "resampled", "'%s' is at %d Hz, since its format lacks the primary's %d Hz",
             sink->output->name, sink->format.rate, sink->given_rate);
    }
    if (sink->dropped_streams > 0) {
        WARN(warnings, "track-dropped",
             "'%s' has no place for %d track%s of subtitles, pictures or data: the primary's own "
             "format may keep more",
             sink->output->name, sink->dropped_streams, plural((uint64_t)sink->dropped_streams));
    }
    if (sink->lost_time_stamp) {
        WARN(warnings, "time-stamp-lost",
             "'%s' has no place for the primary's BWF time stamp; a .wav file keeps it",
             sink->output->name);
    }
}
