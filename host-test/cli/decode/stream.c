#include "host-test/cli/decode/stream.h"

#include <math.h>
#include <string.h>

/* Recorders' time stamps jitter, so a smaller step than this is no gap, unless a packet was lost.
 */
static const double JITTER_S = 0.1;
static const double LOST_PACKET_S = 0.002;

/* A larger step is a clock that was set anew, as in a broadcast, or a damaged time stamp. */
static const double LONGEST_GAP_S = 3600;
static const double LONGEST_BROADCAST_GAP_S = 10;

/* A header's length may count the encoder's delay and padding, which are not decoded. */
static const double PADDING_FRAMES = 3072;

/* These give each track's own length. Others give the longest track's, or a guess. */
static const char FORMATS_WITH_LENGTHS[] = "ape,flac,mov,mp3,tta,wv";

/* False at the end. */
static bool read_packet(Stream* stream)
{
    AVPacket* packet = stream->packet;
    while (demuxer_read(&stream->demuxer, packet, &stream->hurt)) {
        if (packet->stream_index == stream->index && packet->size > 0) {
            return true;
        }
    }
    return false;
}

/* Uncompressed audio has no packets of its own, and its last is marked merely for being short. */
static bool is_corrupt(const Stream* stream)
{
    return stream->packet->flags & AV_PKT_FLAG_CORRUPT &&
           stream->codec->codec_id >= AV_CODEC_ID_ADPCM_IMA_QT;
}

/* Fills the frame, past any packets that do not decode. False at the end. */
static bool decode_frame(Stream* stream)
{
    const unsigned complaints = ffmpeg_complaints();
    int status = 0;
    bool drained = false;
    while ((status = ffmpeg.avcodec_receive_frame(stream->codec, stream->frame)) < 0 &&
           status != AVERROR_EOF && !drained) {
        stream->hurt |= status != AVERROR(EAGAIN);
        drained = !read_packet(stream);
        const int sent = ffmpeg.avcodec_send_packet(stream->codec, drained ? NULL : stream->packet);
        stream->hurt |= !drained && (sent < 0 || is_corrupt(stream));
    }
    stream->hurt |= ffmpeg_complaints() != complaints;
    return status >= 0 && stream->frame->sample_rate > 0;
}

static double frame_time(const Stream* stream)
{
    const int64_t stamp = stream->frame->best_effort_timestamp;
    return stamp == AV_NOPTS_VALUE ? stream->next_s
                                   : (double)stamp * av_q2d(stream->codec->pkt_timebase);
}

static double longest_gap(const Stream* stream)
{
    const bool broadcast = demuxer_is(&stream->demuxer, "mpeg,mpegts");
    return broadcast ? LONGEST_BROADCAST_GAP_S : LONGEST_GAP_S;
}

static void add_silence(Stream* stream, double seconds)
{
    stream->silence += (uint64_t)llround(seconds * stream->converter.rate);
    stream->decoded_s += seconds;
}

/* Silence stands in for what is missing, so that the rest stays in step with the other input. */
static void queue_frame(Stream* stream)
{
    const double time_s = frame_time(stream);
    const double length_s = (double)stream->frame->nb_samples / stream->frame->sample_rate;
    const double gap_s = time_s - stream->next_s;
    const bool exact =
        stream->hurt || (gap_s > LOST_PACKET_S && demuxer_is(&stream->demuxer, "flac"));
    const bool gap = gap_s > (exact ? LOST_PACKET_S : JITTER_S);
    if (gap && gap_s < longest_gap(stream)) {
        add_silence(stream, gap_s);
    }
    if (stream->timeline) {
        timeline_note(stream->timeline, stream->decoded_s - stream->padded_s, time_s);
    }
    const bool converted = converter_add(&stream->converter, stream->frame);
    stream->faults->damaged |= gap || stream->hurt || !converted;
    stream->hurt = false;
    stream->next_s = time_s + length_s;
    stream->decoded_s += length_s;
}

static void finish(Stream* stream)
{
    const double reached_s = fmax(stream->decoded_s, stream->next_s);
    const double padding_s = PADDING_FRAMES / fmax(stream->converter.in_rate, 1);
    converter_add(&stream->converter, NULL);
    stream->faults->cut_short |= stream->hurt || reached_s + padding_s < stream->declared_s;
    stream->ended = true;
}

size_t stream_read(Stream* stream, float* out, size_t stride, size_t frames)
{
    size_t done = 0;
    for (;;) {
        const size_t silent = stream->silence < frames - done ? stream->silence : frames - done;
        stream->silence -= silent;
        done += silent;
        done += converter_take(&stream->converter, out + done * stride, stride, frames - done);
        if (done == frames || stream->ended) {
            return done;
        }
        if (decode_frame(stream)) {
            queue_frame(stream);
        } else {
            finish(stream);
        }
    }
}

void stream_start(Stream* stream, int rate, int channels, double origin_s, Faults* faults)
{
    stream->converter = (Converter){.rate = rate, .channels = channels};
    stream->faults = faults;
    stream->next_s = stream->start_s;
    if (stream->start_s - origin_s < LONGEST_GAP_S) {
        add_silence(stream, stream->start_s - origin_s);
    }
    stream->padded_s = stream->decoded_s;
    queue_frame(stream);
}

static bool open_codec(Stream* stream, const AVStream* about)
{
    const AVCodec* decoder = ffmpeg.avcodec_find_decoder(about->codecpar->codec_id);
    if (!decoder || !(stream->codec = ffmpeg.avcodec_alloc_context3(decoder)) ||
        ffmpeg.avcodec_parameters_to_context(stream->codec, about->codecpar) < 0) {
        return false;
    }
    stream->codec->pkt_timebase = about->time_base;
    stream->codec->err_recognition = AV_EF_CRCCHECK;
    return ffmpeg.avcodec_open2(stream->codec, decoder, NULL) >= 0;
}

static bool open_demuxer(Stream* stream, Span part)
{
    Error ignored; /* the same bytes have opened once already */
    if (!demuxer_open(&stream->demuxer, part, &ignored)) {
        return false;
    }
    AVFormatContext* format = stream->demuxer.format;
    if (format->ctx_flags & AVFMTCTX_NOHEADER) {
        ffmpeg.avformat_find_stream_info(format, NULL);
    }
    for (int i = 0; i < (int)format->nb_streams; ++i) {
        const AVStream* own = format->streams[i];
        format->streams[i]->discard = i == stream->index ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
        if (i == stream->index && own->duration > 0 &&
            demuxer_is(&stream->demuxer, FORMATS_WITH_LENGTHS)) {
            stream->declared_s = (double)own->duration * av_q2d(own->time_base);
        }
    }
    return true;
}

bool stream_open(Stream* stream, Span part, const AVStream* about)
{
    stream->index = about->index;
    if (!(stream->packet = ffmpeg.av_packet_alloc()) ||
        !(stream->frame = ffmpeg.av_frame_alloc()) || !open_codec(stream, about) ||
        !open_demuxer(stream, part) || !decode_frame(stream)) {
        return false;
    }
    stream->start_s = frame_time(stream);
    return stream->frame->ch_layout.nb_channels > 0;
}

void stream_close(Stream* stream)
{
    converter_free(&stream->converter);
    ffmpeg.av_frame_free(&stream->frame);
    ffmpeg.av_packet_free(&stream->packet);
    ffmpeg.avcodec_free_context(&stream->codec);
    demuxer_close(&stream->demuxer);
    memset(stream, 0, sizeof *stream);
}
