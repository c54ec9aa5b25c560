/* A stretch of an input, which a library reads as if it were a file of its own. */
#pragma once

#include "host-test/cli/decode/input.h"

#include <sndfile.h>

typedef struct {
    Input* input;
    int64_t from, to; /* offsets in the input */
    int64_t at;       /* the position, counted from `from` */
    bool endless;     /* it claims to be longer than any header can say */
} Span;

int64_t span_length(const Span* span);
size_t span_read(Span* span, void* bytes, size_t size);

/* As lseek(). */
int64_t span_seek(Span* span, int64_t offset, int whence);

/* As sf_open(), for reading. `span` must outlive what it returns. */
SNDFILE* span_open_sndfile(Span* span, SF_INFO* info);
