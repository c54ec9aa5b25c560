/* FFmpeg's reader of containers, confined to one span: it opens no other file and no address. */
#pragma once

#include "host-test/cli/decode/ffmpeg.h"
#include "host-test/cli/decode/span.h"

/* Starts zeroed, and must not move while it is open. */
typedef struct {
    Span span;
    AVIOContext* io;
    AVFormatContext* format;
} Demuxer;

/* Reads the header. The error gives only the cause. Close it whether or not this succeeds. */
bool demuxer_open(Demuxer* demuxer, Span span, Error* error);
void demuxer_close(Demuxer* demuxer);

/* The next packet of any stream, past damage, for which it sets `*hurt`. False at the end. */
bool demuxer_read(Demuxer* demuxer, AVPacket* packet, bool* hurt);

/* Whether the first bytes are of a format that demuxer_open() takes. A pipe stays unconsumed. */
bool demuxer_recognises(Span span, Error* error);

/* Whether its format is among `names`, which are FFmpeg's and have commas between them. */
bool demuxer_is(const Demuxer* demuxer, const char* names);
