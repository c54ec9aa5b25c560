/* FFmpeg's writer of containers, confined to one output. */
#pragma once

#include "host-test/cli/decode/ffmpeg.h"
#include "host-test/cli/files/outputs.h"

/* Starts zeroed. */
typedef struct {
    Output* output;
    AVFormatContext* format;
    int64_t* last_dts; /* [format->nb_streams], from writer_begin() on */
} Writer;

/* Empties the output. `format` is FFmpeg's name. Close it whether or not this succeeds. */
bool writer_open(Writer* writer, Output* output, const char* format, Error* error);
void writer_close(Writer* writer);

/* Once the streams are added. */
bool writer_begin(Writer* writer, Error* error);

/* Takes a packet whose times are in units of `time_base`, and writes it `later_s` later. */
bool writer_put(Writer* writer, int stream, AVPacket* packet, AVRational time_base, double later_s,
                Error* error);

bool writer_end(Writer* writer, Error* error);

/* False for a failed write or a negative status of FFmpeg's. */
bool writer_check(const Writer* writer, int status, Error* error);
