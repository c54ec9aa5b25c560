#include "host-test/cli/encode/muxer.h"

#include "host-test/cli/encode/carry.h"
#include "host-test/cli/encode/original.h"

#include <math.h>
#include <stdlib.h>

struct Muxer {
    const MuxerKind* kind;
    Source* primary;
    uint32_t channels;
    Original old;
    Writer writer;
    Encoder encoder; /* closed if the lead is copied */
    int place;       /* the encoder's stream */
    AVPacket* encoded;
};

static bool add_encoded(Muxer* muxer, Error* error)
{
    AVStream* stream = ffmpeg.avformat_new_stream(muxer->writer.format, NULL);
    if (!stream ||
        ffmpeg.avcodec_parameters_from_context(stream->codecpar, muxer->encoder.codec) < 0 ||
        (muxer->old.lead && !carry_labels(stream, muxer->old.lead))) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    stream->time_base = muxer->encoder.codec->time_base;
    muxer->place = stream->index;
    return true;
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
    Original* old = &muxer->old;
    Writer* writer = &muxer->writer;
    bool good = old->lead ? carry_file(writer->format, old->demuxer.format, old->shift_s) ||
                                FAIL(error, OUT_OF_MEMORY)
                          : add_encoded(muxer, error);
    add_tags(writer->format, &muxer->primary->reader.audio.metadata);
    for (unsigned i = 0; good && i < old->count; ++i) {
        const AVStream* from = old->demuxer.format->streams[i];
        if (from == old->lead && muxer->encoder.codec) {
            good = add_encoded(muxer, error);
        } else if (from == old->lead || muxer->kind->video ||
                   from->disposition & AV_DISPOSITION_ATTACHED_PIC) {
            good = original_add_copy(old, from, writer, error);
        }
    }
    return good && writer_begin(writer, error);
}

static bool open_files(Muxer* muxer, Output* output, Error* error)
{
    return original_open(&muxer->old, &muxer->primary->reader, error) &&
           writer_open(&muxer->writer, output, muxer->kind->format, error);
}

static bool open_encoder(Muxer* muxer, Error* error)
{
    return kind_open_encoder(muxer->kind, muxer->writer.format->oformat, muxer->old.lead,
                             muxer->primary, muxer->channels, &muxer->encoder) ||
           FAIL(error,
                "cannot write '%s': FFmpeg has no encoder for %u channel%s in that format; try "
                ".mkv or .wav",
                muxer->writer.output->name, muxer->channels, plural(muxer->channels));
}

static bool prepare(Muxer* muxer, Output* output, Error* error)
{
    if (muxer->kind->video && !source_picks_one_track(muxer->primary, muxer->channels)) {
        return FAIL(
            error,
            "cannot write '%s': the primary replaces one track, and its channels lie in several",
            output->name);
    }
    return ((muxer->encoded = ffmpeg.av_packet_alloc()) || FAIL(error, OUT_OF_MEMORY)) &&
           open_files(muxer, output, error) && open_encoder(muxer, error) && begin(muxer, error);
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
    original_close(&muxer->old);
}

void muxer_close(Muxer* muxer)
{
    if (muxer) {
        close_files(muxer);
        ffmpeg.av_packet_free(&muxer->encoded);
        free(muxer);
    }
}

MuxerFacts muxer_facts(const Muxer* muxer)
{
    const AVCodecContext* codec = muxer->encoder.codec;
    const enum AVSampleFormat format = ffmpeg.av_get_packed_sample_fmt(codec->sample_fmt);
    return (MuxerFacts){ffmpeg.avcodec_get_name(codec->codec_id), codec->sample_rate,
                        format != AV_SAMPLE_FMT_FLT && format != AV_SAMPLE_FMT_DBL,
                        muxer->old.dropped};
}

/* Writes the packets that the encoder has ready, after a call that returned `status`. */
static bool drain(Muxer* muxer, int status, Error* error)
{
    AVCodecContext* codec = muxer->encoder.codec;
    const Timeline* timeline = &muxer->primary->reader.audio.timeline;
    const double shift_s = muxer->kind->video ? muxer->old.shift_s : timeline_time(timeline, 0);
    while (status >= 0 && (status = ffmpeg.avcodec_receive_packet(codec, muxer->encoded)) >= 0) {
        const double position_s = (double)muxer->encoded->pts / codec->sample_rate;
        const double time_s = timeline_time(timeline, position_s);
        if (!original_copy_until(&muxer->old, time_s, &muxer->writer, error) ||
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
    bool whole = muxer->old.lead && !reader->audio.joined &&
                 reader->audio.tracks[reader->audio.lead].channels == (int)muxer->channels &&
                 source_picks_one_track(muxer->primary, muxer->channels);
    for (uint32_t c = 1; c < muxer->channels; ++c) {
        whole &= picks[c] > picks[c - 1];
    }
    return whole && muxer->old.lead->codecpar->codec_id == muxer->encoder.codec->codec_id;
}

bool muxer_copy_instead(Muxer* muxer, Error* error)
{
    Output* output = muxer->writer.output;
    close_files(muxer);
    return open_files(muxer, output, error) && begin(muxer, error);
}

bool muxer_finish(Muxer* muxer, Error* error)
{
    Encoder* encoder = &muxer->encoder;
    return (!encoder->codec ||
            (drain(muxer, encoder_flush(encoder), error) &&
             drain(muxer, ffmpeg.avcodec_send_frame(encoder->codec, NULL), error))) &&
           original_copy_until(&muxer->old, HUGE_VAL, &muxer->writer, error) &&
           writer_end(&muxer->writer, error);
}
