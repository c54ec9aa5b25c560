#include "host-test/cli/decode/decoder.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SPEAKERS = 8
};

/* For each channel count, where Vorbis and Opus keep each of WAV's channels. They have the centre
 * second and the LFE last, and WAV has those third and fourth. */
static const uint8_t VORBIS_ORDER[MOST_SPEAKERS + 1][MOST_SPEAKERS] = {
    [3] = {0, 2, 1},          [4] = {0, 1, 2, 3},          [5] = {0, 2, 1, 3, 4},
    [6] = {0, 2, 1, 5, 3, 4}, [7] = {0, 2, 1, 6, 5, 3, 4}, [8] = {0, 2, 1, 7, 5, 6, 3, 4},
};

typedef struct {
    Decoder decoder;
    Audio* audio;
    Span part;
    SNDFILE* file;
    const uint8_t* order; /* [channels], or NULL if they are in WAV's already */
} Sndfile;

bool audio_adopt(Audio* audio, const SF_INFO* info, SNDFILE* file)
{
    if (audio->info.channels > 0) {
        return info->channels == audio->info.channels && info->samplerate == audio->info.samplerate;
    }
    audio->info = *info;
    audio->info.frames = info->frames == SF_COUNT_MAX ? 0 : info->frames;
    metadata_read(&audio->metadata, file);
    return true;
}

/* Only mapping family 1 is loudspeakers. It is byte 18 of the first page's only packet. */
static bool opus_has_speakers(const Span* part)
{
    const int64_t packet = part->from + 28;
    return input_has(part->input, packet + 18, "\1");
}

static const uint8_t* channel_order(const Span* part, const SF_INFO* info)
{
    const int codec = info->format & SF_FORMAT_SUBMASK;
    const bool speakers =
        codec == SF_FORMAT_VORBIS || (codec == SF_FORMAT_OPUS && opus_has_speakers(part));
    return speakers && info->channels > 2 && info->channels <= MOST_SPEAKERS
               ? VORBIS_ORDER[info->channels]
               : NULL;
}

static size_t sndfile_read(Decoder* decoder, float* samples, size_t frames)
{
    Sndfile* sndfile = (Sndfile*)decoder;
    const size_t channels = (size_t)sndfile->audio->info.channels;
    const sf_count_t got = sf_readf_float(sndfile->file, samples, (sf_count_t)frames);
    if (sf_error(sndfile->file)) {
        Faults* faults = &sndfile->audio->faults;
        *(got < (sf_count_t)frames ? &faults->cut_short : &faults->damaged) = true;
    }
    for (sf_count_t n = 0; sndfile->order && n < got; ++n, samples += channels) {
        float frame[MOST_SPEAKERS];
        memcpy(frame, samples, channels * sizeof *frame);
        for (size_t c = 0; c < channels; ++c) {
            samples[c] = frame[sndfile->order[c]];
        }
    }
    return got > 0 ? (size_t)got : 0;
}

static void sndfile_close(Decoder* decoder)
{
    Sndfile* sndfile = (Sndfile*)decoder;
    if (sndfile->file) {
        sf_close(sndfile->file);
    }
    free(sndfile);
}

/* libsndfile guesses the length of MPEG audio and stops there, and gives up on FLAC at a fault. */
static bool is_read_whole(int format)
{
    const int codec = format & SF_FORMAT_SUBMASK;
    return (format & SF_FORMAT_TYPEMASK) != SF_FORMAT_FLAC &&
           (codec < SF_FORMAT_MPEG_LAYER_I || codec > SF_FORMAT_MPEG_LAYER_III);
}

Decoder* sndfile_open(Span part, Audio* audio)
{
    Sndfile* sndfile = malloc(sizeof *sndfile);
    if (!sndfile) {
        return NULL;
    }
    *sndfile = (Sndfile){{sndfile_read, sndfile_close}, audio, .part = part};
    SF_INFO info = {0};
    sndfile->file = span_open_sndfile(&sndfile->part, &info);
    if (!sndfile->file || !is_read_whole(info.format) ||
        !audio_adopt(audio, &info, sndfile->file)) {
        sndfile_close(&sndfile->decoder);
        return NULL;
    }
    sndfile->order = channel_order(&part, &info);
    return &sndfile->decoder;
}
