#include "host-test/cli/files/sink.h"

#include "dsp/base/numbers.h"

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

bool sink_open_as(Sink* sink, Output* output, Format format, int rate, uint32_t channels,
                  Error* error)
{
    SF_VIRTUAL_IO io = {output_length, output_seek, NULL, output_append, output_tell};
    SF_INFO info = {.samplerate = rate, .channels = (int)channels, .format = format.code};
    *sink = (Sink){output, sf_open_virtual(&io, SFM_WRITE, &info, output), format, channels,
                   .frames = 0};
    return output_check(output, error) &&
           (sink->file ||
            FAIL(error, "cannot write '%s' at %d Hz: %s", output->name, rate, sf_strerror(NULL)));
}

/* False if there is a BWF header, and the sink's format has no place for it. */
static bool copy_broadcast_header(const Sink* sink, SNDFILE* from)
{
    enum {
        HISTORY_SIZE = 8192,
        NOT_MEASURED = 0x7FFF
    };
    SF_BROADCAST_INFO_VAR(HISTORY_SIZE) header = {0};
    if (!sf_command(from, SFC_GET_BROADCAST_INFO, &header, sizeof header)) {
        return true;
    }
    const int container = sink->format.code & SF_FORMAT_TYPEMASK;
    if (container != SF_FORMAT_WAV && container != SF_FORMAT_WAVEX && container != SF_FORMAT_RF64) {
        return false;
    }
    header.coding_history_size = min_u32(header.coding_history_size, HISTORY_SIZE - 1);
    header.loudness_value = header.loudness_range = header.max_true_peak_level = NOT_MEASURED;
    header.max_momentary_loudness = header.max_shortterm_loudness = NOT_MEASURED;
    return sf_command(sink->file, SFC_SET_BROADCAST_INFO, &header, sizeof header);
}

static void copy_tags(const Sink* sink, SNDFILE* from)
{
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        const char* text = sf_get_string(from, tag);
        if (text && *text && tag != SF_STR_SOFTWARE) {
            sf_set_string(sink->file, tag, text);
        }
    }
}

bool sink_open(Sink* sink, Output* output, const Source* primary, uint32_t channels, Error* error)
{
    Format format;
    if (!format_choose(output->name, primary, channels, &format, error) ||
        !sink_open_as(sink, output, format, primary->info.samplerate, channels, error)) {
        return false;
    }
    sink->lost_time_stamp = !copy_broadcast_header(sink, primary->file);
    copy_tags(sink, primary->file);
    return true;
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

bool sink_write(Sink* sink, float* const channels[], uint32_t frames, Error* error)
{
    sink->frames += frames;
    if (sink->frames > sink->format.max_frames) {
        return FAIL(error, "cannot write '%s': its format ends at 4 GB; use .rf64, .w64 or .flac",
                    sink->output->name);
    }
    float floats[BLOCK * MAX_PICKS];
    int32_t integers[BLOCK * MAX_PICKS];
    const int bits = sink->format.bits;
    for (uint32_t n = 0, i = 0; n < frames; ++n) {
        for (uint32_t c = 0; c < sink->channels; ++c, ++i) {
            floats[i] = limit(sink, channels[c][n]);
            integers[i] = bits > 0 ? quantize(floats[i], bits) : 0;
        }
    }
    const sf_count_t written = bits > 0 ? sf_writef_int(sink->file, integers, frames)
                                        : sf_writef_float(sink->file, floats, frames);
    return output_check(sink->output, error) &&
           (written == frames ||
            FAIL(error, "cannot write '%s': %s", sink->output->name, sf_strerror(sink->file)));
}

void sink_close(Sink* sink)
{
    if (sink->file) {
        sf_close(sink->file);
        sink->file = NULL;
    }
}

void sink_warn(const Sink* sink, Warnings* warnings)
{
    if (sink->clipped > 0) {
        WARN(warnings, "clipped",
             "clipped %" PRIu64 " sample%s in '%s', which would have peaked at %+.1f dBFS",
             sink->clipped, plural(sink->clipped), sink->output->name,
             20 * log10((double)sink->peak));
    }
    if (sink->lost_time_stamp) {
        WARN(warnings, "time-stamp-lost",
             "'%s' has no place for the primary's BWF time stamp; a .wav file keeps it",
             sink->output->name);
    }
}
