#include "host-test/cli/decode/converter.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_RATIO = 64 /* between two rates. Beyond it a header is damaged, and the filter is huge */
};

static bool reserve(Converter* converter, size_t frames)
{
    if (converter->first == converter->end) {
        converter->first = converter->end = 0;
    }
    const size_t needed = converter->end + frames + 1;
    if (needed > converter->capacity) {
        float* larger =
            realloc(converter->samples, needed * (size_t)converter->channels * sizeof *larger);
        if (!larger) {
            return false;
        }
        converter->samples = larger;
        converter->capacity = needed;
    }
    return true;
}

static bool convert(Converter* converter, const AVFrame* frame)
{
    const int count = frame ? frame->nb_samples : 0;
    const int most = ffmpeg.swr_get_out_samples(converter->context, count);
    if (most < 0 || !reserve(converter, (size_t)most)) {
        return false;
    }
    uint8_t* out = (uint8_t*)(converter->samples + converter->end * (size_t)converter->channels);
    void* planes = frame ? frame->extended_data : NULL; /* FFmpeg's versions differ in its const */
    const int made = ffmpeg.swr_convert(converter->context, &out, most, planes, count);
    converter->end += made > 0 ? (size_t)made : 0;
    return made >= 0;
}

/* FFmpeg's decoders give their channels in WAV's order, which stays unless the count differs. */
static bool configure(Converter* converter, const AVFrame* frame)
{
    ffmpeg.swr_free(&converter->context);
    converter->in_rate = frame->sample_rate;
    converter->in_channels = frame->ch_layout.nb_channels;
    converter->in_format = frame->format;
    AVChannelLayout in;
    AVChannelLayout out;
    ffmpeg.av_channel_layout_default(&in, converter->in_channels);
    ffmpeg.av_channel_layout_default(&out, converter->channels);
    if (converter->in_rate / MOST_RATIO > converter->rate ||
        converter->rate / MOST_RATIO > converter->in_rate ||
        ffmpeg.swr_alloc_set_opts2(&converter->context, &out, AV_SAMPLE_FMT_FLT, converter->rate,
                                   &in, frame->format, frame->sample_rate, 0, NULL) < 0) {
        return false;
    }
    /* Steep, because echo in the filter's transition band could not be cancelled. */
    ffmpeg.av_opt_set(converter->context, "filter_size", "256", 0);
    ffmpeg.av_opt_set(converter->context, "cutoff", "0.99", 0);
    if (ffmpeg.swr_init(converter->context) < 0) {
        ffmpeg.swr_free(&converter->context);
    }
    return converter->context != NULL;
}

bool converter_add(Converter* converter, const AVFrame* frame)
{
    if (frame && converter->context && frame->sample_rate == converter->in_rate &&
        frame->ch_layout.nb_channels == converter->in_channels &&
        frame->format == converter->in_format) {
        return convert(converter, frame);
    }
    const bool flushed = !converter->context || convert(converter, NULL);
    return flushed && (!frame || (configure(converter, frame) && convert(converter, frame)));
}

size_t converter_take(Converter* converter, float* out, size_t stride, size_t frames)
{
    const size_t channels = (size_t)converter->channels;
    size_t n = 0;
    for (; n < frames && converter->first < converter->end; ++n, ++converter->first) {
        memcpy(out + n * stride, converter->samples + converter->first * channels,
               channels * sizeof *out);
    }
    return n;
}

void converter_free(Converter* converter)
{
    ffmpeg.swr_free(&converter->context);
    free(converter->samples);
}
