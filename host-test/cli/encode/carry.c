#include "host-test/cli/encode/carry.h"

#include <math.h>
#include <string.h>

Carry carry_of(const AVStream* stream, const AVOutputFormat* format)
{
    const AVCodecParameters* codec = stream->codecpar;
    const bool cover = stream->disposition & AV_DISPOSITION_ATTACHED_PIC;
    if (codec->codec_type == AVMEDIA_TYPE_DATA &&
        (stream->discard == AVDISCARD_ALL || codec->codec_tag == MKTAG('t', 'm', 'c', 'd'))) {
        return CARRY_NOTHING;
    }
    const bool matroska = strcmp(format->name, "matroska") == 0;
    if (codec->codec_type == AVMEDIA_TYPE_ATTACHMENT || (cover && matroska)) {
        return matroska ? CARRY_ATTACHMENT : CARRY_IMPOSSIBLE;
    }
    const bool mp4_cover =
        cover && ffmpeg.av_match_list(format->name, "ipod,mp4", ',') &&
        (codec->codec_id == AV_CODEC_ID_MJPEG || codec->codec_id == AV_CODEC_ID_PNG);
    const bool known =
        !cover && codec->codec_id != AV_CODEC_ID_NONE &&
        ffmpeg.avformat_query_codec(format, codec->codec_id, FF_COMPLIANCE_EXPERIMENTAL) > 0;
    return mp4_cover || known ? CARRY_PACKETS : CARRY_IMPOSSIBLE;
}

bool carry_labels(AVStream* to, const AVStream* from)
{
    to->disposition = from->disposition;
    return ffmpeg.av_dict_copy(&to->metadata, from->metadata, 0) >= 0;
}

static bool carry_side_data(AVStream* to, const AVStream* from)
{
#if FFMPEG_HAS_STREAM_SIDE_DATA
    for (int i = 0; i < from->nb_side_data; ++i) {
        const AVPacketSideData* side = &from->side_data[i];
        uint8_t* bytes = ffmpeg.av_stream_new_side_data(to, side->type, side->size);
        if (!bytes) {
            return false;
        }
        memcpy(bytes, side->data, side->size);
    }
#endif
    (void)to;
    (void)from;
    return true;
}

/* FFmpeg reads Matroska's cover as a video of one picture, and would write it as one. */
static bool attach_cover(AVStream* to, const AVStream* from)
{
    const AVPacket* picture = &from->attached_pic;
    AVCodecParameters* codec = to->codecpar;
    codec->codec_type = AVMEDIA_TYPE_ATTACHMENT;
    codec->codec_id = from->codecpar->codec_id;
    codec->extradata = ffmpeg.av_mallocz((size_t)picture->size + AV_INPUT_BUFFER_PADDING_SIZE);
    if (!codec->extradata) {
        return false;
    }
    codec->extradata_size = picture->size;
    memcpy(codec->extradata, picture->data, (size_t)picture->size);
    const char* name = codec->codec_id == AV_CODEC_ID_PNG ? "cover.png" : "cover.jpg";
    return ffmpeg.av_dict_set(&to->metadata, "filename", name, AV_DICT_DONT_OVERWRITE) >= 0;
}

bool carry_stream(AVStream* to, const AVStream* from, const AVOutputFormat* format)
{
    if (from->attached_pic.size > 0 && carry_of(from, format) == CARRY_ATTACHMENT) {
        return carry_labels(to, from) && attach_cover(to, from);
    }
    if (ffmpeg.avcodec_parameters_copy(to->codecpar, from->codecpar) < 0) {
        return false;
    }
    /* A tag that both containers know stays, since some players take HEVC under only one. */
    if (!format->codec_tag ||
        ffmpeg.av_codec_get_id(format->codec_tag, from->codecpar->codec_tag) !=
            from->codecpar->codec_id) {
        to->codecpar->codec_tag = 0;
    }
    to->time_base = from->time_base;
    to->avg_frame_rate = from->avg_frame_rate;
    to->r_frame_rate = from->r_frame_rate;
    to->sample_aspect_ratio = from->sample_aspect_ratio;
    return carry_labels(to, from) && carry_side_data(to, from);
}

static bool carry_chapter(AVFormatContext* to, const AVChapter* from, double shift_s)
{
    AVChapter* chapter = ffmpeg.av_mallocz(sizeof *chapter);
    if (!chapter) {
        return false;
    }
    to->chapters[to->nb_chapters++] = chapter;
    const int64_t shift = llround(shift_s / av_q2d(from->time_base));
    *chapter = (AVChapter){.id = from->id,
                           .time_base = from->time_base,
                           .start = FFMAX(from->start, shift) - shift,
                           .end = FFMAX(from->end, shift) - shift};
    return ffmpeg.av_dict_copy(&chapter->metadata, from->metadata, 0) >= 0;
}

bool carry_file(AVFormatContext* to, const AVFormatContext* from, double shift_s)
{
    to->chapters = ffmpeg.av_mallocz((from->nb_chapters + 1) * sizeof(AVChapter*));
    bool good = to->chapters && ffmpeg.av_dict_copy(&to->metadata, from->metadata, 0) >= 0;
    for (unsigned i = 0; good && i < from->nb_chapters; ++i) {
        good = carry_chapter(to, from->chapters[i], shift_s);
    }
    return good;
}
