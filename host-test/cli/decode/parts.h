/* Where one file ends and the next begins, in an input that was made by joining them. Decoders
 * stop at the first such seam, or mistake it for damage. */
#pragma once

#include "host-test/cli/decode/span.h"

typedef enum {
    PART_OTHER,
    PART_FRAMED, /* MP3 or FLAC, of which libsndfile reads no more than the first intact stretch */
    PART_OGG,
} PartKind;

typedef struct {
    PartKind kind;
    Span span;
    int64_t next;   /* where the following part begins, or INPUT_ENDLESS */
    bool cut_short; /* an Ogg stream lacks its last page, or a WAV or AIFF file its last bytes */
    bool damaged;   /* an Ogg stream lacks another page */
    bool muxed;     /* an Ogg file has several streams at once */
} Part;

/* By its first bytes. */
PartKind part_kind(Input* input, int64_t from);

/* The part that begins at `from`. In a pipe it must be PART_OTHER, and `next` is only a place to
 * ask part_is_iff() about, once the part has been read. */
Part part_find(Input* input, int64_t from);

/* Whether a WAV or AIFF file begins there. Both are one chunk, whose length spans the file. */
bool part_is_iff(Input* input, int64_t from);

/* Whether it is such a file that goes on well after its outermost length. */
bool part_is_stale(const Span* span);
