#include "host-test/cli/encode/original.h"

#include "host-test/cli/encode/carry.h"

#include <math.h>
#include <stdlib.h>

/* A broadcast's clock starts anywhere, and an MP3's after its encoder's delay. */
static double clock_start_s(const Demuxer* demuxer)
{
    const int64_t start = demuxer->format->start_time;
    return demuxer_is(demuxer, "matroska,mov") || start == AV_NOPTS_VALUE
               ? 0
               : (double)start / AV_TIME_BASE;
}

bool original_open(Original* original, Reader* reader, Error* error)
{
    if (reader->audio.track_count == 0) {
        return true;
    }
    Error cause;
    if (!demuxer_open(&original->demuxer, (Span){&reader->input, .to = reader->input.size},
                      &cause)) {
        return FAIL(error, "cannot read '%s': %s", reader->input.name, cause.message);
    }
    AVFormatContext* format = original->demuxer.format;
    format->flags |= AVFMT_FLAG_GENPTS; /* AVI has none */
    ffmpeg.avformat_find_stream_info(format, NULL);
    const int lead = reader->audio.tracks[reader->audio.lead].stream;
    if (lead >= (int)format->nb_streams) {
        return FAIL(error, "'%s' has changed while it was read", reader->input.name);
    }
    original->packet = ffmpeg.av_packet_alloc();
    original->places = calloc(format->nb_streams, sizeof(int));
    if (!original->packet || !original->places) {
        return FAIL(error, OUT_OF_MEMORY);
    }
    while (original->count < format->nb_streams) {
        original->places[original->count++] = -1;
    }
    original->lead = format->streams[lead];
    original->shift_s = clock_start_s(&original->demuxer);
    original->copied_s = -HUGE_VAL;
    return true;
}

void original_close(Original* original)
{
    demuxer_close(&original->demuxer);
    ffmpeg.av_packet_free(&original->packet);
    free(original->places);
    *original = (Original){0};
}

bool original_add_copy(Original* original, const AVStream* from, Writer* writer, Error* error)
{
    const AVOutputFormat* format = writer->format->oformat;
    const enum AVMediaType type = from->codecpar->codec_type;
    const bool picture =
        type == AVMEDIA_TYPE_VIDEO && !(from->disposition & AV_DISPOSITION_ATTACHED_PIC);
    const Carry carry = carry_of(from, format);
    if (carry == CARRY_IMPOSSIBLE && (picture || type == AVMEDIA_TYPE_AUDIO)) {
        return FAIL(error,
                    "cannot write '%s': that format does not hold the primary's %s %s; try .mkv",
                    writer->output->name, ffmpeg.avcodec_get_name(from->codecpar->codec_id),
                    picture ? "picture" : "track");
    }
    if (carry == CARRY_IMPOSSIBLE || carry == CARRY_NOTHING) {
        original->dropped += carry == CARRY_IMPOSSIBLE;
        return true;
    }
    AVStream* to = ffmpeg.avformat_new_stream(writer->format, NULL);
    original->places[from->index] = to && carry == CARRY_PACKETS ? to->index : -1;
    return (to && carry_stream(to, from, format)) || FAIL(error, OUT_OF_MEMORY);
}

bool original_copy_until(Original* original, double time_s, Writer* writer, Error* error)
{
    AVPacket* packet = original->packet;
    bool good = true;
    while (good && original->lead && original->copied_s < time_s) {
        if (!demuxer_read(&original->demuxer, packet, &(bool){false})) {
            original->copied_s = HUGE_VAL;
            return input_check(original->demuxer.span.input, error);
        }
        const AVStream* from = original->demuxer.format->streams[packet->stream_index];
        if (from == original->lead && packet->pts != AV_NOPTS_VALUE) {
            original->copied_s = (double)packet->pts * av_q2d(from->time_base);
        }
        const int place = from->index < (int)original->count ? original->places[from->index] : -1;
        good = place < 0 ||
               writer_put(writer, place, packet, from->time_base, -original->shift_s, error);
    }
    return good;
}
