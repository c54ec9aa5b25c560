#include "host-test/cli/decode/parts.h"

#include "host-test/cli/decode/trailer.h"

#include <ogg/ogg.h>

enum {
    ID3_HEADER = 10, /* bytes */
    ID3V1_SIZE = 128,
    APE_HEADER = 32,
    OGG_READ = 16384,
    STREAMED_BYTES = 0x7F000000, /* a header that was written to a pipe claims at least this */
};

/* The offset after any ID3v2 tags at `at`. Their sizes have 7 bits to a byte. */
static int64_t skip_id3(Input* input, int64_t at)
{
    uint8_t h[ID3_HEADER];
    while (input_has(input, at, "ID3") && input_bytes(input, at, h, sizeof h) == sizeof h) {
        const int size = (h[6] & 127) << 21 | (h[7] & 127) << 14 | (h[8] & 127) << 7 | (h[9] & 127);
        const bool has_footer = h[5] & 0x10;
        at += ID3_HEADER + size + (has_footer ? ID3_HEADER : 0);
    }
    return at;
}

static int64_t skip_closing_tags(Input* input, int64_t at)
{
    if (input_has(input, at, "APETAGEX")) {
        at += APE_HEADER + (int64_t)input_u32(input, at + 12, false);
    }
    return input_has(input, at, "TAG") ? at + ID3V1_SIZE : at;
}

typedef struct {
    int size;    /* bytes, or 0 if it is no MP3 frame */
    int payload; /* where its data begins, after the side information */
} Mp3Frame;

static Mp3Frame mp3_frame(Input* input, int64_t at)
{
    static const int kilobits[2][16] = {
        {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0},
        {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0}};
    static const int rates[4][4] = {
        {11025, 12000, 8000}, {0}, {22050, 24000, 16000}, {44100, 48000, 32000}};
    const uint32_t header = input_u32(input, at, true);
    const uint32_t version = header >> 19 & 3;
    const bool mpeg1 = version == 3;
    const bool mono = (header >> 6 & 3) == 3;
    const int rate = rates[version][header >> 10 & 3];
    const int bit_rate = 1000 * kilobits[mpeg1][header >> 12 & 15];
    if ((header & 0xFFE60000) != 0xFFE20000 || rate == 0 || bit_rate == 0) {
        return (Mp3Frame){0};
    }
    return (Mp3Frame){(mpeg1 ? 144 : 72) * bit_rate / rate + (int)(header >> 9 & 1),
                      4 + (mpeg1 ? (mono ? 17 : 32) : (mono ? 9 : 17))};
}

/* An encoder's first frame holds the length, and the padding that the decoder is to take off. */
static bool is_first_frame(Input* input, int64_t at, Mp3Frame frame)
{
    const uint32_t word = input_u32(input, at + frame.payload, true);
    return word == 0x58696E67 /* Xing */ || word == 0x496E666F /* Info */;
}

/* Walks the frames up to a tag or another first frame. After damage, the rest is one part. */
static void find_mp3_end(Part* part)
{
    Input* input = part->span.input;
    const int64_t first = skip_id3(input, part->span.from);
    int64_t at = first;
    for (Mp3Frame frame = mp3_frame(input, at);
         frame.size > 0 && (at == first || !is_first_frame(input, at, frame));
         frame = mp3_frame(input, at)) {
        at += frame.size;
    }
    const int64_t next = skip_closing_tags(input, at);
    if (at > first && mp3_frame(input, skip_id3(input, next)).size > 0) {
        part->span.to = part->next = next;
    }
}

/* As ogg_sync_pageseek(), but it reads on, and so gives 0 only at the end. */
static long next_page(Span* span, ogg_sync_state* sync, ogg_page* page)
{
    long size = 0;
    while ((size = ogg_sync_pageseek(sync, page)) == 0) {
        char* buffer = ogg_sync_buffer(sync, OGG_READ);
        const size_t got = buffer ? span_read(span, buffer, OGG_READ) : 0;
        if (got == 0) {
            break;
        }
        ogg_sync_wrote(sync, (long)got);
    }
    return size;
}

/* A link of a chain has the first pages of all its streams before any other page. */
static void find_ogg_end(Part* part)
{
    Span rest = part->span;
    ogg_sync_state sync;
    ogg_sync_init(&sync);
    ogg_page page;
    long pages = 0;
    long streams = 0;
    int64_t at = rest.from;
    for (long size = 0; (size = next_page(&rest, &sync, &page)) != 0;
         at += size < 0 ? -size : size) {
        if (size < 0) {
            continue; /* bytes that are no page: a page that they stand for shows as missing */
        }
        if (ogg_page_bos(&page) && pages > streams) {
            part->span.to = part->next = at;
            break;
        }
        streams += ogg_page_bos(&page) != 0;
        part->muxed = streams > 1;
        part->damaged |= !part->muxed && ogg_page_pageno(&page) != pages;
        part->cut_short = !ogg_page_eos(&page);
        ++pages;
    }
    ogg_sync_clear(&sync);
}

bool part_is_iff(Input* input, int64_t from)
{
    return (input_has(input, from, "RIFF") && input_has(input, from + 8, "WAVE")) ||
           (input_has(input, from, "FORM") && input_has(input, from + 8, "AIF"));
}

static int64_t iff_end(Input* input, int64_t from)
{
    return from + 8 + input_u32(input, from + 4, input_has(input, from, "FORM"));
}

bool part_is_stale(const Span* span)
{
    return part_is_iff(span->input, span->from) && iff_end(span->input, span->from) < span->to &&
           !trailer_begins_at(span, iff_end(span->input, span->from));
}

static void find_iff_end(Part* part)
{
    Input* input = part->span.input;
    const int64_t end = iff_end(input, part->span.from);
    if (input_is_pipe(input)) {
        part->next = end;
    } else if (part_is_iff(input, end)) {
        part->span.to = part->next = end;
    } else {
        part->cut_short = end > input->size + 8 && end < STREAMED_BYTES;
    }
}

PartKind part_kind(Input* input, int64_t from)
{
    if (input_has(input, from, "OggS")) {
        return PART_OGG;
    }
    const bool mpeg_sync = input_u32(input, from, true) >= 0xFFE00000;
    return mpeg_sync || input_has(input, from, "ID3") || input_has(input, from, "fLaC")
               ? PART_FRAMED
               : PART_OTHER;
}

Part part_find(Input* input, int64_t from)
{
    Part part = {part_kind(input, from), {input, from, .to = input->size}, .next = INPUT_ENDLESS};
    if (part.kind == PART_OGG) {
        find_ogg_end(&part);
    } else if (part.kind == PART_FRAMED) {
        find_mp3_end(&part);
    } else if (part_is_iff(input, from)) {
        find_iff_end(&part);
    }
    return part;
}
