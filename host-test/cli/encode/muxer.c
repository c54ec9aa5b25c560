#include "host-test/cli/encode/muxer.h"

#include "host-test/cli/decode/demuxer.h"
#include "host-test/cli/encode/carry.h"
#include "host-test/cli/encode/writer.h"

#include <math.h>
#include <stdlib.h>

struct Muxer {
    const MuxerKind* kind;
    Source* primary;
    uint32_t channels;
    Demuxer old;          /* closed if the primary is a plain audio file */
    const AVStream* lead; /* of `old`, or NULL */
    int* places;          /* [old_count] the new stream of each that is copied, or -1 */
    unsigned old_count;
    double shift_s;  /* by which the new clock is behind the old */
    double copied_s; /* how far `old` has been read, on its own clock */
    Writer writer;
    Encoder encoder; /* closed if the lead is copied */
    int place;       /* the encoder's stream */
    int dropped;
    AVPacket *copied, *encoded;
};

static bool open_old(Muxer* muxer, Error* error)
{
    Reader* reader = &muxer->primary->reader;
    if (reader->audio.track_count == 0) {
        return true;
    }
    if (!demuxer_open(&muxer->old, (Span){&reader->input, .to = reader->input.size}, error)) {
        return false;
    }
    AVFormatContext* old = muxer->old.format;
    old->flags |= AVFMT_FLAG_GENPTS; /* AVI has none */
    ffmpeg.avformat_find_stream_info(old, NULL);
    const int lead = reader->audio.tracks[reader->audio.lead].stream;
    muxer->old_count = old->nb_streams;
    if (lead >= (int)muxer->old_count) {
        return FAIL(error, "'%s' has changed while it was read", muxer->primary->name);
    }
    muxer->lead = old->streams[lead];
    /* A broadcast's clock starts anywhere, and an MP3's after its encoder's delay. */
    const bool from_zero =
        demuxer_is(&muxer->old, "matroska,mov") || old->start_time == AV_NOPTS_VALUE;
    muxer->shift_s = from_zero ? 0 : (double)old->start_time / AV_TIME_BASE;
    muxer->copied_s = -HUGE_VAL;
    return (muxer->places = calloc(muxer->old_count, sizeof(int))) || FAIL(error, OUT_OF_MEMORY);
}

static bool add_encoded(Muxer* muxer, Error* error)
{
    AVStream* stream = ffmpeg.avformat_new_stream(muxer->writer.format, NULL);
    if (!stream ||
        ffmpeg.avcodec_parameters_from_context(stream->codecpar, muxer->encoder.codec) < 0 ||
        (muxer->lead && !carry_labels(stream, muxer->lead))) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    stream->time_base = muxer->encoder.codec->time_base;
    muxer->place = stream->index;
    return true;
}

static bool add_copy(Muxer* muxer, const AVStream* from, Error* error)
{
    const AVOutputFormat* format = muxer->writer.format->oformat;
    const enum AVMediaType type = from->codecpar->codec_type;
    const bool cover = from->disposition & AV_DISPOSITION_ATTACHED_PIC;
    const Carry carry =
        muxer->kind->video || cover || from == muxer->lead ? carry_of(from, format) : CARRY_NOTHING;
    if (carry == CARRY_IMPOSSIBLE && !cover &&
        (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO)) {
        return FAIL(error,
                    "cannot write '%s': that format does not hold the primary's %s %s; try .mkv",
                    muxer->writer.output->name, ffmpeg.avcodec_get_name(from->codecpar->codec_id),
                    type == AVMEDIA_TYPE_VIDEO ? "picture" : "track");
    }
    if (carry == CARRY_IMPOSSIBLE || carry == CARRY_NOTHING) {
        muxer->dropped += carry == CARRY_IMPOSSIBLE;
        return true;
    }
    AVStream* to = ffmpeg.avformat_new_stream(muxer->writer.format, NULL);
    muxer->places[from->index] = to && carry == CARRY_PACKETS ? to->index : -1;
    return (to && carry_stream(to, from, format)) || FAIL(error, OUT_OF_MEMORY);
}

static void add_tags(AVFormatContext* format, const Metadata* metadata)
{
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        if (metadata->tags[tag] && metadata_key(tag)) {
            ffmpeg.av_dict_set(&format->metadata, metadata_key(tag), metadata->tags[tag], 0);
        }
    }
}

/* Lays the streams out in the old order, and writes the header. */
static bool begin(Muxer* muxer, Error* error)
{
    AVFormatContext* format = muxer->writer.format;
    bool good = muxer->lead ? carry_file(format, muxer->old.format, muxer->shift_s) ||
                                  FAIL(error, OUT_OF_MEMORY)
                            : add_encoded(muxer, error);
    add_tags(format, &muxer->primary->reader.audio.metadata);
    muxer->dropped = 0;
    for (unsigned i = 0; good && i < muxer->old_count; ++i) {
        const AVStream* from = muxer->old.format->streams[i];
        muxer->places[i] = -1;
        good = from == muxer->lead && muxer->encoder.codec ? add_encoded(muxer, error)
                                                           : add_copy(muxer, from, error);
    }
    return good && writer_begin(&muxer->writer, error);
}

static bool prepare(Muxer* muxer, Output* output, Error* error)
{
    if (muxer->kind->video && !source_picks_one_track(muxer->primary, muxer->channels)) {
        return FAIL(error,
                    "cannot write '%s': the primary replaces one track, and its channels lie in "
                    "several",
                    output->name);
    }
    if (!(muxer->copied = ffmpeg.av_packet_alloc()) ||
        !(muxer->encoded = ffmpeg.av_packet_alloc())) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    return open_old(muxer, error) &&
           writer_open(&muxer->writer, output, muxer->kind->format, error) &&
           (kind_open_encoder(muxer->kind, muxer->writer.format->oformat, muxer->lead,
                              muxer->primary, muxer->channels, &muxer->encoder) ||
            FAIL(error,
                 "cannot write '%s': FFmpeg has no encoder for %u channel%s in that format; try "
                 ".mkv or .wav",
                 output->name, muxer->channels, plural(muxer->channels))) &&
           begin(muxer, error);
}

Muxer* muxer_open(const MuxerKind* kind, Output* output, Source* primary, uint32_t channels,
                  Error* error)
{
    Error cause = {OUT_OF_MEMORY};
    Muxer* muxer = ffmpeg_load(&cause) ? malloc(sizeof *muxer) : NULL;
    if (!muxer) {
        error_set(error, "cannot write '%s': %s", output->name, cause.message);
        return NULL;
    }
    *muxer = (Muxer){kind, primary, .channels = channels};
    if (!prepare(muxer, output, error)) {
        muxer_close(muxer);
        return NULL;
    }
    return muxer;
}

static void close_files(Muxer* muxer)
{
    encoder_close(&muxer->encoder);
    writer_close(&muxer->writer);
    demuxer_close(&muxer->old);
    free(muxer->places);
    muxer->places = NULL;
}

void muxer_close(Muxer* muxer)
{
    if (muxer) {
        close_files(muxer);
        ffmpeg.av_packet_free(&muxer->copied);
        ffmpeg.av_packet_free(&muxer->encoded);
        free(muxer);
    }
}

MuxerFacts muxer_facts(const Muxer* muxer)
{
    const AVCodecContext* codec = muxer->encoder.codec;
    const enum AVSampleFormat format = ffmpeg.av_get_packed_sample_fmt(codec->sample_fmt);
    return (MuxerFacts){ffmpeg.avcodec_get_name(codec->codec_id), codec->sample_rate,
                        format != AV_SAMPLE_FMT_FLT && format != AV_SAMPLE_FMT_DBL, muxer->dropped};
}

/* Reads on until the lead's old packets pass `time_s`, so that the streams stay interleaved as they
 * were, and few packets wait in memory. */
static bool copy_until(Muxer* muxer, double time_s, Error* error)
{
    AVPacket* packet = muxer->copied;
    bool good = true;
    while (good && muxer->lead && muxer->copied_s < time_s) {
        if (!demuxer_read(&muxer->old, packet, &(bool){false})) {
            muxer->copied_s = HUGE_VAL;
            return input_check(&muxer->primary->reader.input, error);
        }
        const AVStream* from = muxer->old.format->streams[packet->stream_index];
        if (from == muxer->lead && packet->pts != AV_NOPTS_VALUE) {
            muxer->copied_s = (double)packet->pts * av_q2d(from->time_base);
        }
        const int place = from->index < (int)muxer->old_count ? muxer->places[from->index] : -1;
        good = place < 0 ||
               writer_put(&muxer->writer, place, packet, from->time_base, -muxer->shift_s, error);
    }
    return good;
}

/* Writes the packets that the encoder has ready, after a call that returned `status`. */
static bool drain(Muxer* muxer, int status, Error* error)
{
    AVCodecContext* codec = muxer->encoder.codec;
    const Timeline* timeline = &muxer->primary->reader.audio.timeline;
    const double shift_s = muxer->kind->video ? muxer->shift_s : timeline_time(timeline, 0);
    while (status >= 0 && (status = ffmpeg.avcodec_receive_packet(codec, muxer->encoded)) >= 0) {
        const double position_s = (double)muxer->encoded->pts / codec->sample_rate;
        const double time_s = timeline_time(timeline, position_s);
        if (!copy_until(muxer, time_s, error) ||
            !writer_put(&muxer->writer, muxer->place, muxer->encoded, codec->time_base,
                        time_s - position_s - shift_s, error)) {
            return false;
        }
    }
    return status == AVERROR(EAGAIN) || status == AVERROR_EOF ||
           writer_check(&muxer->writer, status, error);
}

bool muxer_write(Muxer* muxer, const float* samples, size_t frames, Error* error)
{
    bool good = true;
    for (size_t done = 0, taken = 0; good && done < frames; done += taken) {
        taken = frames - done;
        good = drain(muxer, encoder_add(&muxer->encoder, samples + done * muxer->channels, &taken),
                     error);
    }
    return good;
}

bool muxer_can_copy(const Muxer* muxer)
{
    const Reader* reader = &muxer->primary->reader;
    const uint32_t* picks = muxer->primary->picks;
    bool whole = muxer->lead && !reader->audio.joined &&
                 reader->audio.tracks[reader->audio.lead].channels == (int)muxer->channels &&
                 source_picks_one_track(muxer->primary, muxer->channels);
    for (uint32_t c = 1; c < muxer->channels; ++c) {
        whole &= picks[c] > picks[c - 1];
    }
    return whole && muxer->lead->codecpar->codec_id == muxer->encoder.codec->codec_id;
}

bool muxer_copy_instead(Muxer* muxer, Error* error)
{
    Output* output = muxer->writer.output;
    close_files(muxer);
    return open_old(muxer, error) &&
           writer_open(&muxer->writer, output, muxer->kind->format, error) && begin(muxer, error);
}

bool muxer_finish(Muxer* muxer, Error* error)
{
    Encoder* encoder = &muxer->encoder;
    return (!encoder->codec ||
            (drain(muxer, encoder_flush(encoder), error) &&
             drain(muxer, ffmpeg.avcodec_send_frame(encoder->codec, NULL), error))) &&
           copy_until(muxer, HUGE_VAL, error) && writer_end(&muxer->writer, error);
}
