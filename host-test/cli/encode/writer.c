#include "host-test/cli/encode/writer.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    BUFFER_SIZE = 65536
};

#if LIBAVFORMAT_VERSION_MAJOR < 61
typedef uint8_t WrittenByte;
#else
typedef const uint8_t WrittenByte;
#endif

static int on_write(void* output, WrittenByte* bytes, int size)
{
    return output_write(output, bytes, (size_t)size) ? size : AVERROR(EIO);
}

static int64_t on_seek(void* output, int64_t offset, int whence)
{
    return whence & AVSEEK_SIZE
               ? -1
               : lseek(((Output*)output)->descriptor, offset, whence & ~AVSEEK_FORCE);
}

bool writer_check(const Writer* writer, int status, Error* error)
{
    char cause[AV_ERROR_MAX_STRING_SIZE] = "";
    if (status < 0) {
        ffmpeg.av_strerror(status, cause, sizeof cause);
    }
    return output_check(writer->output, error) &&
           (status >= 0 || FAIL(error,
                                "cannot write '%s' in this format (%s): try .mkv, or .wav for "
                                "the sound alone",
                                writer->output->name, cause));
}

bool writer_open(Writer* writer, Output* output, const char* format, Error* error)
{
    writer->output = output;
    if (ftruncate(output->descriptor, 0) != 0 || lseek(output->descriptor, 0, SEEK_SET) != 0) {
        output->failure = errno;
    }
    const int status = ffmpeg.avformat_alloc_output_context2(&writer->format, NULL, format, NULL);
    if (!writer_check(writer, status, error)) {
        return false;
    }
    writer->format->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL; /* for FLAC in MP4 */
    uint8_t* buffer = ffmpeg.av_malloc(BUFFER_SIZE);
    writer->format->pb =
        buffer ? ffmpeg.avio_alloc_context(buffer, BUFFER_SIZE, 1, output, NULL, on_write, on_seek)
               : NULL;
    if (!writer->format->pb) {
        ffmpeg.av_free(buffer);
        return FAIL(error, OUT_OF_MEMORY);
    }
    return true;
}

void writer_close(Writer* writer)
{
    if (writer->format) {
        AVIOContext* io = writer->format->pb;
        ffmpeg.avformat_free_context(writer->format);
        ffmpeg.av_free(io ? io->buffer : NULL);
        ffmpeg.avio_context_free(&io);
    }
    free(writer->last_dts);
    *writer = (Writer){0};
}

bool writer_begin(Writer* writer, Error* error)
{
    const unsigned count = writer->format->nb_streams;
    if (!(writer->last_dts = calloc(count, sizeof *writer->last_dts))) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    for (unsigned i = 0; i < count; ++i) {
        writer->last_dts[i] = AV_NOPTS_VALUE;
    }
    return writer_check(writer, ffmpeg.avformat_write_header(writer->format, NULL), error);
}

static int64_t moved(int64_t time, int64_t step)
{
    return time == AV_NOPTS_VALUE ? time : av_sat_add64(time, step);
}

/* A recorder's time stamps may stall or step back, which FFmpeg's writers refuse. */
static void keep_rising(AVPacket* packet, int64_t* last_dts, bool strictly)
{
    if (packet->dts == AV_NOPTS_VALUE) {
        return;
    }
    if (*last_dts != AV_NOPTS_VALUE) {
        packet->dts = FFMAX(packet->dts, av_sat_add64(*last_dts, strictly));
    }
    packet->pts = FFMAX(packet->pts, packet->dts);
    *last_dts = packet->dts;
}

/* Matroska's times include Opus's delay, and its readers take that off. FFmpeg's writer adds it
 * only from version 6 on. */
static double unwritten_delay_s(const AVFormatContext* format, int stream)
{
    const AVCodecParameters* codec = format->streams[stream]->codecpar;
    const bool unwritten = LIBAVFORMAT_VERSION_MAJOR < 60 && codec->codec_id == AV_CODEC_ID_OPUS &&
                           ffmpeg.av_match_list(format->oformat->name, "matroska,webm", ',');
    return unwritten ? (double)codec->initial_padding / codec->sample_rate : 0;
}

bool writer_put(Writer* writer, int stream, AVPacket* packet, AVRational time_base, double later_s,
                Error* error)
{
    AVFormatContext* format = writer->format;
    const int64_t step = llround((later_s + unwritten_delay_s(format, stream)) / av_q2d(time_base));
    packet->pts = moved(packet->pts, step);
    packet->dts = moved(packet->dts, step);
    packet->stream_index = stream;
    packet->pos = -1;
    ffmpeg.av_packet_rescale_ts(packet, time_base, format->streams[stream]->time_base);
    keep_rising(packet, &writer->last_dts[stream], !(format->oformat->flags & AVFMT_TS_NONSTRICT));
    return writer_check(writer, ffmpeg.av_interleaved_write_frame(format, packet), error);
}

bool writer_end(Writer* writer, Error* error)
{
    return writer_check(writer, ffmpeg.av_write_trailer(writer->format), error);
}
