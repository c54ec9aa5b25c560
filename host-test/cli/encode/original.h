/* The primary's own container, read a second time for the packets that a new one copies. */
#pragma once

#include "host-test/cli/decode/demuxer.h"
#include "host-test/cli/decode/reader.h"
#include "host-test/cli/encode/writer.h"

/* Starts zeroed, and must not move while it is open. A plain audio file has no streams. */
typedef struct {
    Demuxer demuxer;
    const AVStream* lead; /* or NULL */
    int* places;          /* [count] the new stream of each that is copied, or -1 */
    unsigned count;
    int dropped;     /* streams that the new container cannot hold */
    double shift_s;  /* by which the new clock is behind this one */
    double copied_s; /* how far it has been read, on its own clock */
    AVPacket* packet;
} Original;

/* Close it whether or not this succeeds. It can then be opened again. */
bool original_open(Original* original, Reader* reader, Error* error);
void original_close(Original* original);

/* Gives the writer a copy of one stream. Only subtitles, covers and data may be dropped. */
bool original_add_copy(Original* original, const AVStream* from, Writer* writer, Error* error);

/* Copies until the lead's packets pass `time_s`, so that the streams stay interleaved as they were,
 * and few packets wait in memory. */
bool original_copy_until(Original* original, double time_s, Writer* writer, Error* error);
