#include "host-test/cli/encode/encoder.h"

#include <stdlib.h>
#include <string.h>

enum {
    ANY_FRAME_SIZE = 1024, /* for a codec that takes any */

    /* For a channel: ample for a second generation of AAC or Opus. A track that had more keeps it.
     */
    LEAST_BIT_RATE = 96000,
    MOST_BITS_PER_SAMPLE = 4, /* which lowers that at low rates, where codecs take no more */

    VORBIS_QUALITY = 6, /* of 10. Vorbis refuses bit rates outside a narrow range for each rate */
};

static int choose_rate(const AVCodec* codec, int wanted)
{
    int best = 0;
    for (const int* rate = codec->supported_samplerates; rate && *rate; ++rate) {
        best = (best < wanted ? *rate > best : *rate >= wanted && *rate < best) ? *rate : best;
    }
    return best > 0 ? best : wanted;
}

/* The first that is wide enough, or else the last. */
static enum AVSampleFormat choose_sample_format(const AVCodec* codec, int bits)
{
    const enum AVSampleFormat* format = codec->sample_fmts;
    while (8 * ffmpeg.av_get_bytes_per_sample(*format) < bits && format[1] != AV_SAMPLE_FMT_NONE) {
        ++format;
    }
    return *format;
}

static void configure(AVCodecContext* context, const AVCodec* codec, const EncoderWish* wish)
{
    const AVCodecParameters* like = wish->like;
    const bool same = like && like->codec_id == wish->codec;
    if (same && like->ch_layout.order == AV_CHANNEL_ORDER_NATIVE &&
        like->ch_layout.nb_channels == wish->channels) {
        context->ch_layout = like->ch_layout;
    } else {
        ffmpeg.av_channel_layout_default(&context->ch_layout, wish->channels);
    }
    context->sample_rate = choose_rate(codec, wish->rate);
    context->time_base = (AVRational){1, context->sample_rate};
    context->sample_fmt = choose_sample_format(codec, wish->bits);
    context->flags |= wish->global_header ? AV_CODEC_FLAG_GLOBAL_HEADER : 0;
    if (wish->codec == AV_CODEC_ID_VORBIS) {
        context->flags |= AV_CODEC_FLAG_QSCALE;
        context->global_quality = VORBIS_QUALITY * FF_QP2LAMBDA;
    } else {
        const int64_t least = wish->channels * FFMIN(LEAST_BIT_RATE, (int64_t)MOST_BITS_PER_SAMPLE *
                                                                         context->sample_rate);
        context->bit_rate = same && like->bit_rate > least ? like->bit_rate : least;
    }
}

bool encoder_open(Encoder* encoder, const EncoderWish* wish)
{
    const AVCodec* codec = ffmpeg.avcodec_find_encoder(wish->codec);
    AVCodecContext* context = encoder->codec = codec ? ffmpeg.avcodec_alloc_context3(codec) : NULL;
    if (!context || !codec->sample_fmts) {
        return false;
    }
    configure(context, codec, wish);
    if (ffmpeg.avcodec_open2(context, codec, NULL) < 0 ||
        ffmpeg.swr_alloc_set_opts2(&encoder->converter, &context->ch_layout, context->sample_fmt,
                                   context->sample_rate, &context->ch_layout, AV_SAMPLE_FMT_FLT,
                                   context->sample_rate, 0, NULL) < 0) {
        return false;
    }
    encoder->frame_size = context->frame_size > 0 ? context->frame_size : ANY_FRAME_SIZE;
    encoder->pending = calloc((size_t)encoder->frame_size * (size_t)wish->channels, sizeof(float));
    encoder->frame = ffmpeg.av_frame_alloc();
    return encoder->pending && encoder->frame && ffmpeg.swr_init(encoder->converter) >= 0;
}

void encoder_close(Encoder* encoder)
{
    ffmpeg.avcodec_free_context(&encoder->codec);
    ffmpeg.swr_free(&encoder->converter);
    ffmpeg.av_frame_free(&encoder->frame);
    free(encoder->pending);
    *encoder = (Encoder){0};
}

int encoder_flush(Encoder* encoder)
{
    const int count = encoder->pending_frames;
    if (count == 0) {
        return 0;
    }
    AVFrame* frame = encoder->frame;
    ffmpeg.av_frame_unref(frame);
    frame->nb_samples = count;
    frame->format = encoder->codec->sample_fmt;
    frame->sample_rate = encoder->codec->sample_rate;
    frame->ch_layout = encoder->codec->ch_layout; /* which owns no memory */
    frame->pts = encoder->sent;
    encoder->sent += count;
    encoder->pending_frames = 0;

    const uint8_t* samples = (const uint8_t*)encoder->pending;
    int status = ffmpeg.av_frame_get_buffer(frame, 0);
    if (status >= 0) {
        status =
            ffmpeg.swr_convert(encoder->converter, frame->extended_data, count, &samples, count);
    }
    return status < 0 ? status : ffmpeg.avcodec_send_frame(encoder->codec, frame);
}

int encoder_add(Encoder* encoder, const float* samples, size_t* frames)
{
    const size_t channels = (size_t)encoder->codec->ch_layout.nb_channels;
    const size_t room = (size_t)(encoder->frame_size - encoder->pending_frames);
    *frames = *frames < room ? *frames : room;
    memcpy(encoder->pending + (size_t)encoder->pending_frames * channels, samples,
           *frames * channels * sizeof *samples);
    encoder->pending_frames += (int)*frames;
    return *frames == room ? encoder_flush(encoder) : 0;
}
