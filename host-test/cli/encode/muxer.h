/* A container whose audio is being encoded. If the primary is a container too, that audio takes the
 * place and the times of its lead track, and the other streams' packets are copied around it. */
#pragma once

#include "host-test/cli/encode/kinds.h"
#include "host-test/cli/files/outputs.h"

typedef struct Muxer Muxer;

typedef struct {
    const char* codec; /* its name */
    int rate;          /* Hz, at which it takes the audio */
    bool clips;        /* false if it holds samples beyond full scale */
    int dropped_streams;
} MuxerFacts;

/* For the first `channels` picks of `primary`, which is read before any audio is written. It
 * refuses to drop a picture or a sound track from a video. */
Muxer* muxer_open(const MuxerKind* kind, Output* output, Source* primary, uint32_t channels,
                  Error* error);

/* Takes NULL too. */
void muxer_close(Muxer* muxer);

MuxerFacts muxer_facts(const Muxer* muxer);

/* Takes interleaved frames. */
bool muxer_write(Muxer* muxer, const float* samples, size_t frames, Error* error);

/* Whether the lead track's own packets can stand for the audio. */
bool muxer_can_copy(const Muxer* muxer);

/* Begins the output again, to hold those packets in place of what was written. */
bool muxer_copy_instead(Muxer* muxer, Error* error);

bool muxer_finish(Muxer* muxer, Error* error);
