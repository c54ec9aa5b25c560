/* The audio tracks of a container, side by side as the channels of one recording. */
#include "host-test/cli/decode/stream.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Decoder decoder;
    Audio* audio;
    Stream streams[MAX_FILE_TRACKS]; /* [count] */
    int count;
    bool started; /* not before the first read, so that the caller can choose the lead */
    bool joined;  /* it follows another part, which has described the audio */
} Container;

static bool is_used(const Audio* audio, int first, int channels)
{
    return memchr(audio->unused + first, false, (size_t)channels) != NULL;
}

/* The earliest track gives the start. Of a later part, one track stands for all the channels. */
static void start_streams(Container* container)
{
    Audio* audio = container->audio;
    double origin_s = container->streams[0].start_s;
    for (int i = 0; i < container->count; ++i) {
        origin_s = fmin(origin_s, container->streams[i].start_s);
    }
    for (int i = 0; i < container->count; ++i) {
        Stream* stream = &container->streams[i];
        const int channels = container->joined ? audio->info.channels : audio->tracks[i].channels;
        stream->timeline = !container->joined && i == audio->lead ? &audio->timeline : NULL;
        stream_start(stream, audio->info.samplerate, channels, origin_s, &audio->faults);
        audio->tracks[i].first += container->joined ? 0 : stream->silence;
    }
    container->started = true;
}

void audio_follow(Audio* audio, int track)
{
    SF_INFO* info = &audio->info;
    const AudioTrack* lead = &audio->tracks[track];
    info->frames = (sf_count_t)fmin((double)info->frames * lead->rate / info->samplerate,
                                    (double)INPUT_ENDLESS);
    info->samplerate = lead->rate;
    info->format = (info->format & SF_FORMAT_TYPEMASK) | lead->encoding;
    audio->lead = track;
}

static size_t container_read(Decoder* decoder, float* samples, size_t frames)
{
    Container* container = (Container*)decoder;
    if (!container->started) {
        start_streams(container);
    }
    const size_t stride = (size_t)container->audio->info.channels;
    memset(samples, 0, frames * stride * sizeof *samples);
    size_t longest = 0;
    for (int i = 0, first = 0; i < container->count; ++i) {
        Stream* stream = &container->streams[i];
        if (is_used(container->audio, first, stream->converter.channels)) {
            const size_t got = stream_read(stream, samples + first, stride, frames);
            container->audio->tracks[i].end += got;
            longest = got > longest ? got : longest;
        }
        first += stream->converter.channels;
    }
    return longest;
}

static void container_close(Decoder* decoder)
{
    Container* container = (Container*)decoder;
    for (int i = 0; i < container->count; ++i) {
        stream_close(&container->streams[i]);
    }
    free(container);
}

/* libsndfile's name for the samples of a lossless codec, or 0. */
static int encoding_of(const AVCodecContext* codec)
{
    const AVCodecDescriptor* about = ffmpeg.avcodec_descriptor_get(codec->codec_id);
    if (!about || about->props & AV_CODEC_PROP_LOSSY) {
        return 0;
    }
    const int bits = codec->bits_per_raw_sample;
    switch (ffmpeg.av_get_packed_sample_fmt(codec->sample_fmt)) {
    case AV_SAMPLE_FMT_U8:
        return SF_FORMAT_PCM_U8;
    case AV_SAMPLE_FMT_S16:
        return bits == 8 ? SF_FORMAT_PCM_S8 : SF_FORMAT_PCM_16;
    case AV_SAMPLE_FMT_S32:
        return bits > 0 && bits <= 24 ? SF_FORMAT_PCM_24 : SF_FORMAT_PCM_32;
    default:
        return SF_FORMAT_FLOAT;
    }
}

static void copy_tags(Metadata* metadata, const AVDictionary* tags)
{
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        const char* key = metadata_key(tag);
        const AVDictionaryEntry* entry = key ? ffmpeg.av_dict_get(tags, key, NULL, 0) : NULL;
        metadata_set_tag(metadata, tag, entry ? entry->value : NULL);
    }
}

/* The first track gives the rate and the encoding. */
static void describe(const Container* container, const Demuxer* survey, Audio* audio)
{
    const Stream* first = &container->streams[0];
    const double length_s = fmax((double)survey->format->duration / AV_TIME_BASE, 0);
    audio->info.samplerate = first->frame->sample_rate;
    audio->info.frames = (sf_count_t)fmin(length_s * audio->info.samplerate, (double)INPUT_ENDLESS);
    audio->info.format =
        (demuxer_is(survey, "flac") ? SF_FORMAT_FLAC : 0) | encoding_of(first->codec);
    audio->length_guessed =
        survey->format->duration_estimation_method == AVFMT_DURATION_FROM_BITRATE;
    for (int i = 0; i < container->count; ++i) {
        const Stream* stream = &container->streams[i];
        audio->tracks[i] =
            (AudioTrack){stream->index, stream->frame->ch_layout.nb_channels,
                         stream->frame->sample_rate, .encoding = encoding_of(stream->codec)};
        audio->info.channels += audio->tracks[i].channels;
    }
    audio->track_count = container->count;
    copy_tags(&audio->metadata, survey->format->metadata);
    if (demuxer_is(survey, "ogg")) {
        copy_tags(&audio->metadata, survey->format->streams[first->index]->metadata);
    }
}

static void explain_skip(const AVCodecParameters* codec, Error* error)
{
    if (codec->codec_id == AV_CODEC_ID_NONE && codec->bits_per_coded_sample > 32) {
        error_set(error, "its %d-bit samples cannot be decoded; convert it to 16, 24 or 32 bits",
                  codec->bits_per_coded_sample);
    } else {
        error_set(error, "it holds no audio that can be decoded (its codec is %s)",
                  codec->codec_id ? ffmpeg.avcodec_get_name(codec->codec_id) : "unknown");
    }
}

static bool open_streams(Container* container, const Demuxer* survey, Span part, Error* error)
{
    const int most = container->joined ? 1 : MAX_FILE_TRACKS;
    int channels = 0;
    error_set(error, "it has no audio track");
    for (unsigned i = 0; i < survey->format->nb_streams; ++i) {
        const AVStream* about = survey->format->streams[i];
        if (about->codecpar->codec_type != AVMEDIA_TYPE_AUDIO) {
            continue;
        }
        Stream* stream = container->count < most ? &container->streams[container->count] : NULL;
        if (stream && stream_open(stream, part, about) &&
            channels + stream->frame->ch_layout.nb_channels <= MAX_FILE_CHANNELS) {
            channels += stream->frame->ch_layout.nb_channels;
            ++container->count;
            continue;
        }
        if (stream) {
            stream_close(stream);
        }
        ++container->audio->faults.skipped_tracks;
        explain_skip(about->codecpar, error);
    }
    return container->count > 0;
}

Decoder* container_open(Span part, Audio* audio, Error* error)
{
    Container* container = calloc(1, sizeof *container);
    if (!container) {
        error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    container->decoder = (Decoder){container_read, container_close};
    container->audio = audio;
    container->joined = audio->info.channels > 0;
    Demuxer survey = {0};
    bool good = demuxer_open(&survey, part, error);
    if (good) {
        ffmpeg.avformat_find_stream_info(survey.format, NULL);
        good = open_streams(container, &survey, part, error);
    }
    if (good && !container->joined) {
        describe(container, &survey, audio);
    } else if (!good) {
        container_close(&container->decoder);
    }
    demuxer_close(&survey);
    return good ? &container->decoder : NULL;
}
