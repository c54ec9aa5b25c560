/* libsndfile reads the header, and then reads the samples as a raw file of no stated length. The
 * header's length is only a claim: a recorder that crashed leaves 0 or an old one, a program that
 * writes to a pipe leaves a placeholder, and 32 bits wrap around at 4 GiB. So the samples end
 * there, or a multiple of 4 GiB later, only if nothing but metadata follows. */
#include "host-test/cli/decode/decoder.h"
#include "host-test/cli/decode/trailer.h"

#include <stdlib.h>
#include <string.h>

static const int64_t WRAP = INT64_C(1) << 32;

enum {
    FIRST_HEAD = 65536, /* bytes of a pipe in which the header is sought at first */
    W64_CHUNK_HEADER = 24,
    SIGNATURE = 16, /* bytes by which a copy of the header is known */
    MOST_AT_ONCE = PIPE_WINDOW / 4,
};

typedef struct {
    Decoder decoder;
    Audio* audio;
    Span part, samples;
    SNDFILE* raw;
    int64_t frame_bytes;
    int64_t declared; /* bytes of samples, by the header */
    int64_t end;      /* bytes of samples, as far as is known */
    bool settled;     /* `end` is final */
    int64_t restated; /* bytes of the header, if a copy of it is still to be found at the end */
    char signature[SIGNATURE];
} Pcm;

/* 0 for an encoding that is compressed. */
static int sample_bytes(int format)
{
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
    case SF_FORMAT_ULAW:
    case SF_FORMAT_ALAW:
        return 1;
    case SF_FORMAT_PCM_16:
        return 2;
    case SF_FORMAT_PCM_24:
        return 3;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
        return 4;
    case SF_FORMAT_DOUBLE:
        return 8;
    default:
        return 0;
    }
}

static bool has_known_container(const Span* part)
{
    static const char* const magics[] = {"RIFF", "RIFX", "RF64", "riff",
                                         "FORM", "caff", ".snd", "dns."};
    for (size_t i = 0; i < sizeof magics / sizeof *magics; ++i) {
        if (input_has(part->input, part->from, magics[i])) {
            return true;
        }
    }
    return false;
}

/* Programs that write to a pipe put 0x7F000000, about 2 GiB or about 4 GiB, or mark it unknown. */
static bool is_placeholder(int64_t bytes)
{
    const int64_t near = 1 << 17;
    return llabs(bytes - 0x7F000000) < near || llabs(bytes - WRAP / 2) < near ||
           llabs(bytes - WRAP) < near || bytes > INPUT_ENDLESS / 2;
}

/* Either settles on `end`, or moves it on. The header's length was rounded down to whole frames,
 * and a pad byte may follow it. */
static void test_end(Pcm* pcm)
{
    for (int64_t slack = 0; slack <= pcm->frame_bytes; ++slack) {
        if (trailer_begins_at(&pcm->part, pcm->samples.from + pcm->end + slack)) {
            pcm->end += pcm->end > pcm->declared ? slack : 0;
            pcm->settled = true;
            return;
        }
    }
    pcm->end += WRAP;
}

static bool is_header_at(const Pcm* pcm, int64_t offset)
{
    char bytes[SIGNATURE];
    return input_bytes(pcm->part.input, offset, bytes, SIGNATURE) == SIGNATURE &&
           memcmp(bytes, pcm->signature, SIGNATURE) == 0;
}

/* Where libsndfile cannot seek, as when sox writes CAF or W64 to a pipe, each rewriting of the
 * header is appended: one copy comes before the samples, and one after them. */
static void skip_restated_header(Pcm* pcm)
{
    input_bytes(pcm->part.input, pcm->part.from, pcm->signature, SIGNATURE);
    if (pcm->declared == 0 || is_placeholder(pcm->declared)) {
        const int64_t header = pcm->samples.from - pcm->part.from;
        if (is_header_at(pcm, pcm->samples.from)) {
            pcm->samples.from += pcm->restated = header;
            pcm->end = pcm->declared = INPUT_ENDLESS;
        }
    }
}

/* A pipe's size is known only once a read has met its end, so this looks that far ahead. */
static void find_last_header(Pcm* pcm)
{
    Input* input = pcm->part.input;
    input_bytes(input, pcm->samples.from + pcm->samples.at + MOST_AT_ONCE + pcm->restated,
                &(char){0}, 1);
    if (input->size != INPUT_ENDLESS) {
        const int64_t last = input->size - pcm->restated;
        pcm->settled = last >= pcm->samples.from && is_header_at(pcm, last);
        pcm->end = pcm->settled ? last - pcm->samples.from : pcm->end;
        pcm->restated = 0;
    }
}

static void note_faults(const Pcm* pcm)
{
    if (!is_placeholder(pcm->declared)) {
        const bool streamed = pcm->declared == 0 && input_is_pipe(pcm->part.input);
        pcm->audio->faults.cut_short |= pcm->samples.at < pcm->declared;
        pcm->audio->faults.stale_length |= pcm->samples.at > pcm->declared && !streamed;
    }
}

/* Frames that can be read before the end must be tested again. */
static int64_t frames_in_reach(Pcm* pcm)
{
    if (pcm->restated > 0) {
        find_last_header(pcm);
    }
    if (!pcm->settled && pcm->end - pcm->samples.at < pcm->frame_bytes) {
        test_end(pcm);
    }
    const int64_t bytes = pcm->end - pcm->samples.at;
    return (bytes < MOST_AT_ONCE ? bytes : MOST_AT_ONCE) / pcm->frame_bytes;
}

static size_t pcm_read(Decoder* decoder, float* samples, size_t frames)
{
    Pcm* pcm = (Pcm*)decoder;
    const size_t channels = (size_t)pcm->audio->info.channels;
    for (size_t done = 0; done < frames;) {
        const int64_t reach = frames_in_reach(pcm);
        const int64_t wanted = reach < (int64_t)(frames - done) ? reach : (int64_t)(frames - done);
        const sf_count_t got = sf_readf_float(pcm->raw, samples + done * channels, wanted);
        input_release(pcm->part.input, pcm->samples.from + pcm->samples.at);
        done += (size_t)got;
        if (got < wanted || got == 0) {
            note_faults(pcm);
            return done;
        }
    }
    return frames;
}

static void pcm_close(Decoder* decoder)
{
    Pcm* pcm = (Pcm*)decoder;
    if (pcm->raw) {
        sf_close(pcm->raw);
    }
    free(pcm);
}

/* An endless span keeps libsndfile from mending the length. Of a pipe it is shown only the start,
 * or it would wait for the chunks after the samples. */
static SNDFILE* open_header(Span* header, SF_INFO* info)
{
    header->endless = true;
    if (!input_is_pipe(header->input)) {
        return span_open_sndfile(header, info);
    }
    SNDFILE* file = NULL;
    for (int64_t head = FIRST_HEAD; !file && head <= PIPE_WINDOW; head *= 4) {
        header->to = header->from + head;
        *info = (SF_INFO){0};
        file = span_open_sndfile(header, info);
    }
    return file;
}

/* libsndfile ignores W64's length, which comes just before the samples and counts its own header.
 */
static int64_t w64_bytes(const Span* header)
{
    const int64_t samples = header->from + header->at;
    const int64_t high = input_u32(header->input, samples - 4, false);
    const int64_t low = input_u32(header->input, samples - 8, false);
    if (high >= INPUT_ENDLESS / WRAP) {
        return INPUT_ENDLESS;
    }
    return high * WRAP + low > W64_CHUNK_HEADER ? high * WRAP + low - W64_CHUNK_HEADER : 0;
}

static bool open_samples(Pcm* pcm, SNDFILE* file, const Span* header, const SF_INFO* info)
{
    pcm->frame_bytes = sample_bytes(info->format) * info->channels;
    if (pcm->frame_bytes == 0 || info->frames < 0 ||
        info->frames > INPUT_ENDLESS / pcm->frame_bytes || sf_seek(file, 0, SEEK_SET) != 0) {
        return false;
    }
    const bool is_w64 = (info->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_W64;
    const int64_t frames = is_w64 ? w64_bytes(header) / pcm->frame_bytes : info->frames;
    pcm->end = pcm->declared = frames * pcm->frame_bytes;
    pcm->samples = (Span){header->input, header->from + header->at, pcm->part.to, .endless = true};
    skip_restated_header(pcm);
    const bool swapped = sf_command(file, SFC_RAW_DATA_NEEDS_ENDSWAP, NULL, 0);
    const int foreign = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? SF_ENDIAN_LITTLE : SF_ENDIAN_BIG;
    SF_INFO raw = {.samplerate = info->samplerate,
                   .channels = info->channels,
                   .format = SF_FORMAT_RAW | (info->format & SF_FORMAT_SUBMASK) |
                             (swapped ? foreign : SF_ENDIAN_CPU)};
    pcm->raw = span_open_sndfile(&pcm->samples, &raw);
    return pcm->raw != NULL;
}

/* A file's is found at once. A pipe's is its header's claim, or 0. */
static int64_t length_in_frames(Pcm* pcm)
{
    if (input_is_pipe(pcm->part.input)) {
        return is_placeholder(pcm->declared) ? 0 : pcm->declared / pcm->frame_bytes;
    }
    if (pcm->restated > 0) {
        find_last_header(pcm);
    }
    const int64_t present = pcm->part.to - pcm->samples.from;
    while (!pcm->settled && pcm->end < present) {
        test_end(pcm);
    }
    return present < 0 ? 0 : (pcm->end < present ? pcm->end : present) / pcm->frame_bytes;
}

Decoder* pcm_open(Span part, Audio* audio)
{
    Span header = part;
    SF_INFO info = {0};
    SNDFILE* file = has_known_container(&part) ? open_header(&header, &info) : NULL;
    if (!file) {
        return NULL;
    }
    Pcm* pcm = malloc(sizeof *pcm);
    bool good = pcm != NULL;
    if (good) {
        *pcm = (Pcm){{pcm_read, pcm_close}, audio, .part = part};
        good = open_samples(pcm, file, &header, &info);
    }
    if (good) {
        info.frames = length_in_frames(pcm);
        good = audio_adopt(audio, &info, file);
    }
    sf_close(file);
    if (pcm && !good) {
        pcm_close(&pcm->decoder);
    }
    return good ? &pcm->decoder : NULL;
}
