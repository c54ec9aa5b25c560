#include "host-test/cli/decode/span.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int64_t span_length(const Span* span)
{
    return span->endless ? INPUT_ENDLESS : span->to - span->from;
}

size_t span_read(Span* span, void* bytes, size_t size)
{
    const int64_t left = span->to - span->from - span->at;
    if (left <= 0) {
        return 0;
    }
    const size_t got = input_bytes(span->input, span->from + span->at, bytes,
                                   size < (uint64_t)left ? size : (size_t)left);
    span->at += (int64_t)got;
    return got;
}

int64_t span_seek(Span* span, int64_t offset, int whence)
{
    const int64_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? span->at : span_length(span);
    if (offset < -base || offset > 2 * INPUT_ENDLESS - base) {
        return -1;
    }
    span->at = base + offset;
    return span->at;
}

static sf_count_t on_length(void* span)
{
    return span_length(span);
}

static sf_count_t on_seek(sf_count_t offset, int whence, void* span)
{
    return span_seek(span, offset, whence);
}

static sf_count_t on_read(void* bytes, sf_count_t size, void* span)
{
    return size > 0 ? (sf_count_t)span_read(span, bytes, (size_t)size) : 0;
}

static sf_count_t on_tell(void* span)
{
    return ((Span*)span)->at;
}

/* Standard error is silenced meanwhile, since libsndfile's MP3 decoder prints notes of its own
 * about whatever it takes for MP3. */
SNDFILE* span_open_sndfile(Span* span, SF_INFO* info)
{
    SF_VIRTUAL_IO io = {on_length, on_seek, on_read, NULL, on_tell};
    const int saved = dup(STDERR_FILENO);
    const int nowhere = open("/dev/null", O_WRONLY);
    const bool silenced = saved >= 0 && nowhere >= 0 && dup2(nowhere, STDERR_FILENO) >= 0;
    span->at = 0;
    SNDFILE* file = sf_open_virtual(&io, SFM_READ, info, span);
    if (silenced) {
        dup2(saved, STDERR_FILENO);
    }
    close(nowhere);
    close(saved);
    return file;
}
