#include "host-test/cli/decode/demuxer.h"

#include "host-test/cli/decode/parts.h"

#include <errno.h>

enum {
    BUFFER_SIZE = 65536
};

/* Formats that hold their own audio. Playlists, scripts and session descriptions are left out,
 * since they name other files and addresses. */
static const char FORMATS[] = "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dts,dv,eac3,flac,flv,ircam,loas,"
                              "matroska,mov,mp3,mpeg,mpegts,mxf,nistsphere,nut,ogg,truehd,tta,voc,"
                              "w64,wav,wv";

static int on_read(void* span, uint8_t* bytes, int size)
{
    const size_t got = span_read(span, bytes, (size_t)size);
    return got > 0 ? (int)got : AVERROR_EOF;
}

static int64_t on_seek(void* span, int64_t offset, int whence)
{
    return whence & AVSEEK_SIZE ? span_length(span)
                                : span_seek(span, offset, whence & ~AVSEEK_FORCE);
}

static int refuse_to_open(AVFormatContext* format, AVIOContext** io, const char* address, int flags,
                          AVDictionary** options)
{
    (void)format;
    (void)io;
    (void)address;
    (void)flags;
    (void)options;
    return AVERROR(EPERM);
}

/* By the content alone, since a pipe has no name and a name may be wrong. */
static const AVInputFormat* probe(Demuxer* demuxer, Span span, Error* error)
{
    if (!ffmpeg_load(error)) {
        return NULL;
    }
    demuxer->span = span;
    uint8_t* buffer = ffmpeg.av_malloc(BUFFER_SIZE);
    demuxer->io = buffer ? ffmpeg.avio_alloc_context(buffer, BUFFER_SIZE, 0, &demuxer->span,
                                                     on_read, NULL, on_seek)
                         : NULL;
    if (!demuxer->io) {
        ffmpeg.av_free(buffer);
        error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    const AVInputFormat* kind = NULL;
    if (ffmpeg.av_probe_input_buffer2(demuxer->io, &kind, "", NULL, 0, PIPE_WINDOW) < 0 ||
        !ffmpeg.av_match_list(kind->name, FORMATS, ',')) {
        error_set(error, "it is not in an audio format that Quell reads, such as WAV, AIFF, FLAC, "
                         "Ogg, MP3, M4A, MP4 or MKV");
        return NULL;
    }
    return kind;
}

bool demuxer_recognises(Span span, Error* error)
{
    Demuxer demuxer = {0};
    const bool known = probe(&demuxer, span, error) != NULL;
    demuxer_close(&demuxer);
    return known;
}

bool demuxer_open(Demuxer* demuxer, Span span, Error* error)
{
    const AVInputFormat* kind = probe(demuxer, span, error);
    if (!kind) {
        return false;
    }
    if (!(demuxer->format = ffmpeg.avformat_alloc_context())) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    demuxer->format->pb = demuxer->io;
    demuxer->format->io_open = refuse_to_open;
    AVDictionary* options = NULL;
    ffmpeg.av_dict_set(&options, "protocol_whitelist", "none", 0);
    ffmpeg.av_dict_set(&options, "ignore_length", part_is_stale(&span) ? "1" : "0", 0);
    const int status = ffmpeg.avformat_open_input(&demuxer->format, "", kind, &options);
    ffmpeg.av_dict_free(&options);
    return status >= 0 || FAIL(error, "its header is missing, damaged or cut short");
}

void demuxer_close(Demuxer* demuxer)
{
    if (demuxer->format) {
        ffmpeg.avformat_close_input(&demuxer->format);
    }
    if (demuxer->io) {
        ffmpeg.av_free(demuxer->io->buffer);
        ffmpeg.avio_context_free(&demuxer->io);
    }
}

/* How far it has read, in bytes. */
static int64_t progress(const Demuxer* demuxer)
{
    const AVIOContext* io = demuxer->io;
    return io->pos - (io->buf_end - io->buf_ptr);
}

/* A demuxer that reports damage is asked again for as long as it moves on. */
bool demuxer_read(Demuxer* demuxer, AVPacket* packet, bool* hurt)
{
    for (int64_t failed_at = -1;; failed_at = progress(demuxer)) {
        ffmpeg.av_packet_unref(packet);
        const int status = ffmpeg.av_read_frame(demuxer->format, packet);
        if (status >= 0 || status == AVERROR_EOF) {
            return status >= 0;
        }
        *hurt = true;
        if (progress(demuxer) <= failed_at) {
            return false;
        }
    }
}

bool demuxer_is(const Demuxer* demuxer, const char* names)
{
    return ffmpeg.av_match_list(demuxer->format->iformat->name, names, ',');
}
