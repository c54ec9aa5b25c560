#include "host-test/cli/encode/kinds.h"

#include "host-test/cli/encode/carry.h"
#include "host-test/cli/files/format.h"

static const MuxerKind KINDS[] = {
    {"m4a", "ipod", AV_CODEC_ID_AAC, false},     {"mka", "matroska", AV_CODEC_ID_NONE, false},
    {"mkv", "matroska", AV_CODEC_ID_NONE, true}, {"mp4", "mp4", AV_CODEC_ID_AAC, true},
    {"m4v", "mp4", AV_CODEC_ID_AAC, true},       {"mov", "mov", AV_CODEC_ID_NONE, true},
    {"webm", "webm", AV_CODEC_ID_OPUS, true},
};
static const MuxerKind* const KINDS_END = KINDS + sizeof KINDS / sizeof *KINDS;

const MuxerKind* muxer_kind(const char* name)
{
    for (const MuxerKind* kind = KINDS; kind < KINDS_END; ++kind) {
        if (has_extension(name, kind->extension)) {
            return kind;
        }
    }
    return NULL;
}

Text muxer_extensions(void)
{
    Text list = {""};
    for (const MuxerKind* kind = KINDS; kind < KINDS_END; ++kind) {
        text_list(&list, kind->extension);
    }
    return list;
}

static enum AVCodecID uncompressed(int encoding)
{
    switch (encoding) {
    case SF_FORMAT_PCM_16:
        return AV_CODEC_ID_PCM_S16LE;
    case SF_FORMAT_FLOAT:
    case SF_FORMAT_DOUBLE:
        return AV_CODEC_ID_PCM_F32LE;
    default:
        return AV_CODEC_ID_PCM_S24LE;
    }
}

bool kind_open_encoder(const MuxerKind* kind, const AVOutputFormat* format, const AVStream* like,
                       const Source* primary, uint32_t channels, Encoder* encoder)
{
    const int encoding = primary->info.format & SF_FORMAT_SUBMASK;
    EncoderWish wish = {.rate = primary->info.samplerate,
                        .channels = (int)channels,
                        .bits = encoding == SF_FORMAT_PCM_16 ? 16 : 24,
                        .like = like ? like->codecpar : NULL,
                        .global_header = format->flags & AVFMT_GLOBALHEADER};
    if (like && carry_of(like, format) == CARRY_PACKETS) {
        wish.codec = like->codecpar->codec_id;
        if (encoder_open(encoder, &wish)) {
            return true;
        }
        encoder_close(encoder);
    }
    wish.codec = kind->codec != AV_CODEC_ID_NONE ? kind->codec : uncompressed(encoding);
    return encoder_open(encoder, &wish);
}
