/* An audio file that is being written. */
#pragma once

#include "host-test/cli/encode/muxer.h"
#include "host-test/cli/files/format.h"
#include "host-test/cli/files/outputs.h"

/* Starts zeroed. */
typedef struct {
    Output* output;
    SNDFILE* file; /* or else */
    Muxer* muxer;
    const char* encoding; /* its name, for people */
    int dropped_streams;  /* of the primary's container, which the output's cannot hold */
    Format format;
    uint32_t channels;
    uint64_t frames;  /* given, at the primary's rate */
    int given_rate;   /* Hz */
    soxr_t resampler; /* NULL if the format has that rate */
    uint64_t clipped; /* samples */
    float peak;       /* before clipping */
    bool lost_time_stamp;
} Sink;

/* With the rate, samples, time stamp and tags of `primary`, where the format allows. */
bool sink_open(Sink* sink, Output* output, const Source* primary, uint32_t channels, Error* error);

/* The same, or a container that FFmpeg writes. There the audio takes the place of the primary's
 * lead track, from that track's first frame on, and a video keeps all else. */
bool sink_open_any(Sink* sink, Output* output, Source* primary, uint32_t channels, Error* error);

/* For audio that has turned out unchanged: begins a container again with the primary's own packets,
 * if it can hold them, so that a lossy codec loses nothing. */
bool sink_keep_original(Sink* sink, Error* error);

/* With no metadata yet. */
bool sink_open_as(Sink* sink, Output* output, Format format, uint32_t channels, Error* error);

/* Takes one buffer per channel, of at most BLOCK frames. */
bool sink_write(Sink* sink, float* const channels[], uint32_t frames, Error* error);

/* Writes what is held back, and closes. A late failure shows when the output is committed. */
bool sink_finish(Sink* sink, Error* error);

/* Both do nothing if the sink is not open. */
void sink_close(Sink* sink);

void sink_warn(const Sink* sink, Warnings* warnings);
