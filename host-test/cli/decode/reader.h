/* All the audio of a file or a pipe, from start to end, in memory that does not grow with it. */
#pragma once

#include "host-test/cli/decode/decoder.h"
#include "host-test/cli/text/messages.h"

/* Starts zeroed, and must not move while it is open. */
typedef struct {
    Input input;
    Audio audio;
    Decoder* decoder;    /* of the present part; NULL after the last */
    int64_t next;        /* where the following part begins */
    uint64_t position;   /* frames read */
    uint64_t damaged_at; /* the position before the first damage */
    bool lacks_pages;    /* of an Ogg stream, which its decoder may not notice */
} Reader;

/* The name "-" is standard input. Close it whether or not this succeeds. */
bool reader_open(Reader* reader, const char* name, Error* error);
void reader_close(Reader* reader);

/* Reads `*frames` interleaved frames. At the end it reads fewer, and lowers `*frames`. */
bool reader_read(Reader* reader, float* samples, size_t* frames, Error* error);

/* Warns of what was wrong with the audio read so far. */
void reader_warn(const Reader* reader, Warnings* warnings);
