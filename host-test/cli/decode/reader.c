#include "host-test/cli/decode/reader.h"

#include "host-test/cli/decode/demuxer.h"
#include "host-test/cli/decode/parts.h"

#include <math.h>
#include <string.h>

/* A pipe that never ends would fill the disk, so it is copied only if it begins as audio does. */
static bool is_worth_copying(Input* input, int64_t from, Error* cause)
{
    Span head = {input, from, .to = from + PIPE_WINDOW};
    if (part_kind(input, from) != PART_OTHER) {
        return true;
    }
    SNDFILE* file = span_open_sndfile(&head, &(SF_INFO){0});
    if (file) {
        sf_close(file);
    }
    head.at = 0;
    return file || demuxer_recognises(head, cause);
}

static Decoder* open_compressed(const Part* part, Audio* audio, Error* cause)
{
    const bool stale = part_is_stale(&part->span);
    const bool plain = part->kind != PART_FRAMED && !part->muxed && !stale;
    Decoder* decoder = plain ? sndfile_open(part->span, audio) : NULL;
    if (decoder && part->damaged) {
        /* libsndfile would close up the gap, so it only chooses the rate. */
        decoder->close(decoder);
        decoder = NULL;
    }
    audio->faults.cut_short |= part->cut_short;
    audio->faults.stale_length |= stale;
    decoder = decoder ? decoder : container_open(part->span, audio, cause);
    if (!decoder && part->cut_short) {
        error_set(cause, "it is cut short");
    }
    return decoder;
}

static bool refuse(const Reader* reader, const Error* cause, Error* error)
{
    if (!input_check(&reader->input, error)) {
        return false;
    }
    if (reader->position == 0) {
        return FAIL(error, "cannot read '%s': %s", reader->input.name, cause->message);
    }
    return FAIL(error, "cannot read the file that is joined to '%s' at %.1f s: %s",
                reader->input.name, (double)reader->position / reader->audio.info.samplerate,
                cause->message);
}

/* Uncompressed audio is read straight from a pipe. All other formats may need to seek. */
static bool open_part(Reader* reader, int64_t from, Error* error)
{
    Input* input = &reader->input;
    Error cause;
    if (part_kind(input, from) == PART_OTHER) {
        const Part part = part_find(input, from);
        reader->next = part.next;
        if ((reader->decoder = pcm_open(part.span, &reader->audio))) {
            return true;
        }
    }
    if (input_is_pipe(input) && !is_worth_copying(input, from, &cause)) {
        return refuse(reader, &cause, error);
    }
    if (!input_spool(input, error)) {
        return false;
    }
    const Part part = part_find(input, from);
    reader->next = part.next;
    reader->decoder = open_compressed(&part, &reader->audio, &cause);
    reader->lacks_pages |= part.damaged;
    return reader->decoder || refuse(reader, &cause, error);
}

bool reader_open(Reader* reader, const char* name, Error* error)
{
    if (!input_open(&reader->input, name, error) || !open_part(reader, 0, error)) {
        return false;
    }
    /* Until they are read, the later parts are taken to be as dense as the first. */
    SF_INFO* info = &reader->audio.info;
    if (!input_is_pipe(&reader->input) && reader->next < reader->input.size) {
        const double parts = (double)reader->input.size / (double)reader->next;
        reader->audio.joined = reader->audio.length_guessed = true;
        info->frames = (sf_count_t)fmin((double)info->frames * parts, (double)INPUT_ENDLESS);
    }
    return true;
}

static void close_part(Reader* reader)
{
    if (reader->decoder) {
        reader->decoder->close(reader->decoder);
        reader->decoder = NULL;
    }
}

void reader_close(Reader* reader)
{
    close_part(reader);
    metadata_free(&reader->audio.metadata);
    input_close(&reader->input);
    memset(reader, 0, sizeof *reader);
}

static bool next_part(Reader* reader, Error* error)
{
    Input* input = &reader->input;
    close_part(reader);
    const bool follows =
        input_is_pipe(input) ? part_is_iff(input, reader->next) : reader->next < input->size;
    return !follows || open_part(reader, reader->next, error);
}

bool reader_read(Reader* reader, float* samples, size_t* frames, Error* error)
{
    const size_t channels = (size_t)reader->audio.info.channels;
    size_t done = 0;
    while (reader->decoder && done < *frames) {
        if (!reader->audio.faults.damaged) {
            reader->damaged_at = reader->position;
        }
        const size_t got =
            reader->decoder->read(reader->decoder, samples + done * channels, *frames - done);
        done += got;
        reader->position += got;
        if (done < *frames && !next_part(reader, error)) {
            return false;
        }
    }
    *frames = done;
    return input_check(&reader->input, error);
}

void reader_warn(const Reader* reader, Warnings* warnings)
{
    const char* name = reader->input.name;
    const Faults* faults = &reader->audio.faults;
    const double rate = reader->audio.info.samplerate;
    if (faults->damaged) {
        WARN(warnings, "damaged", "'%s' is damaged or has a gap near %.1f s, and was read past it",
             name, (double)reader->damaged_at / rate);
    } else if (reader->lacks_pages) {
        WARN(warnings, "damaged", "'%s' lacks some of its Ogg pages, and was read past them", name);
    }
    if (faults->cut_short && !reader->decoder) {
        WARN(warnings, "cut-short", "'%s' ends at %.1f s, before its header says that it does",
             name, (double)reader->position / rate);
    }
    if (faults->stale_length) {
        WARN(warnings, "stale-length",
             "'%s' goes on after its header says that it ends, and %.1f s were read", name,
             (double)reader->position / rate);
    }
    if (faults->skipped_tracks > 0) {
        WARN(warnings, "track-skipped",
             "'%s' has %d audio track%s that cannot be read, and the channels are counted without",
             name, faults->skipped_tracks, plural((uint64_t)faults->skipped_tracks));
    }
}
