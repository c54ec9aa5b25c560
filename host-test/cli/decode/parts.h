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
    bool cut_short; /* an Ogg stream lacks its last page, or a WAV file its last bytes */
    bool damaged;   /* an Ogg stream lacks another page */
    bool muxed;     /* an Ogg file has several streams at once */
} Part;

/* By its first bytes. */
PartKind part_kind(Input* input, int64_t from);

/* The part that begins at `from`. In a pipe it must be PART_OTHER, and `next` is only a place to
 * ask part_is_wav() about, once the part has been read. */
Part part_find(Input* input, int64_t from);

bool part_is_wav(Input* input, int64_t from);

/* Whether it is a WAV file that goes on well after its outermost length. */
bool part_wav_is_stale(const Span* span);
