/* One audio track of a container, decoded by FFmpeg and kept to its time stamps. Each has a demuxer
 * of its own, so that nothing piles up in memory however the tracks are interleaved. */
#pragma once

#include "host-test/cli/decode/converter.h"
#include "host-test/cli/decode/decoder.h"
#include "host-test/cli/decode/demuxer.h"

/* Starts zeroed, and must not move while it is open. */
typedef struct {
    Demuxer demuxer;
    int index; /* in the container */
    AVCodecContext* codec;
    AVPacket* packet;
    AVFrame* frame; /* the first, until stream_start() */
    Converter converter;
    Faults* faults;
    Timeline* timeline; /* the caller's, to be filled; or NULL */
    double padded_s;    /* of silence before the first frame */
    double start_s;     /* the first frame's time */
    double next_s;      /* the time at which the latest frame ends */
    double decoded_s;   /* the length so far */
    double declared_s;  /* the length that the header gives, or 0 */
    uint64_t silence;   /* frames to give before the converter's */
    bool hurt;          /* there was an error since the latest good frame */
    bool ended;
} Stream;

/* Decodes the first frame of the track that `about` describes. False if there is none. Close it
 * whether or not this succeeds. */
bool stream_open(Stream* stream, Span part, const AVStream* about);
void stream_close(Stream* stream);

/* Chooses what it gives: audio from the time `origin_s`, which is not after its start. */
void stream_start(Stream* stream, int rate, int channels, double origin_s, Faults* faults);

/* Writes to `out`, which is zeroed and whose frames are `stride` floats apart. Returns fewer frames
 * only at the end. */
size_t stream_read(Stream* stream, float* out, size_t stride, size_t frames);
