#include "host-test/cli/decode/trailer.h"

#include <string.h>

enum {
    CHUNK_HEADER = 8, /* bytes: a name of four letters, and a size */
    MOST_CHUNKS = 64,
    LARGEST_ODD_CHUNK = 1 << 20, /* bytes */
    MOST_PADDING = 32768,        /* bytes: a recorder may fill its last cluster with zeros */
};

/* These are believed at sight, so that one that is itself cut short is not played as noise. */
static const char* const KNOWN[] = {"LIST", "id3 ", "ID3 ", "ID3\2", "ID3\3", "ID3\4", "iXML",
                                    "axml", "bext", "cue ", "smpl",  "JUNK",  "PEAK",  "_PMX",
                                    "MARK", "COMT", "ANNO", "APPL",  "NAME",  "info",  "free",
                                    "RIFF", "APET", "list", "junk",  "levl",  "FORM",  "caff"};

/* A pipe's size is known only once a read has met its end. */
static int64_t end_of(const Span* part)
{
    return part->to < part->input->size ? part->to : part->input->size;
}

static bool is_known(const char name[4])
{
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; ++i) {
        if (memcmp(name, KNOWN[i], 4) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_printable(const char name[4])
{
    for (int i = 0; i < 4; ++i) {
        if (name[i] < ' ' || name[i] > '~') {
            return false;
        }
    }
    return true;
}

/* Zeros to the end, or an ID3v1 tag. */
static bool is_filler(const Span* part, int64_t at)
{
    char bytes[MOST_PADDING + 1];
    const size_t size = input_bytes(part->input, at, bytes, sizeof bytes);
    if (size == 0 || at + (int64_t)size != end_of(part) || size > MOST_PADDING) {
        return false;
    }
    return (size == 128 && memcmp(bytes, "TAG", 3) == 0) ||
           (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0);
}

/* Samples spell four letters often enough, so an unknown chunk must also lead to the end. */
static bool is_chunks(const Span* part, int64_t at, bool big_endian)
{
    for (int i = 0; i < MOST_CHUNKS; ++i) {
        char header[CHUNK_HEADER] = {0};
        input_bytes(part->input, at, header, sizeof header);
        if (at + CHUNK_HEADER > end_of(part)) {
            return at <= end_of(part) + 1; /* the last chunk may lack its pad byte */
        }
        if (is_known(header) || !is_printable(header)) {
            return is_known(header) || is_filler(part, at);
        }
        const int64_t size = input_u32(part->input, at + 4, big_endian);
        at += CHUNK_HEADER + size + size % 2;
    }
    return false;
}

/* A WAV file whose outermost length is right was finished, so one plausible chunk is proof enough,
 * however malformed the rest. A pipe has lost that length by then, and is held to the other tests.
 */
static bool is_vouched_for(const Span* part, int64_t at)
{
    char name[4] = {0};
    input_bytes(part->input, at, name, sizeof name);
    const int64_t size = input_u32(part->input, at + 4, false);
    return is_printable(name) && size < LARGEST_ODD_CHUNK && at + size < end_of(part) &&
           part->from + CHUNK_HEADER + input_u32(part->input, part->from + 4, false) ==
               end_of(part);
}

bool trailer_begins_at(const Span* part, int64_t at)
{
    return is_chunks(part, at, false) || is_chunks(part, at, true) || is_filler(part, at) ||
           is_vouched_for(part, at);
}
