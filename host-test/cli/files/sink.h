/* An audio file that is being written. */
#pragma once

#include "host-test/cli/files/format.h"
#include "host-test/cli/files/outputs.h"

/* Starts zeroed. */
typedef struct {
    Output* output;
    SNDFILE* file;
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

/* With no metadata yet. */
bool sink_open_as(Sink* sink, Output* output, Format format, uint32_t channels, Error* error);

/* Takes one buffer per channel, of at most BLOCK frames. */
bool sink_write(Sink* sink, float* const channels[], uint32_t frames, Error* error);

/* A failure shows when the output is committed. It does nothing if the sink is not open. */
void sink_close(Sink* sink);

void sink_warn(const Sink* sink, Warnings* warnings);
