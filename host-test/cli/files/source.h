/* Some channels of an audio file, at the rate that is asked for. */
#pragma once

#include "host-test/cli/block.h"
#include "host-test/cli/decode/reader.h"

#include <soxr.h>

enum {
    MAX_PICKS = BLOCK_CHANNELS
};

/* Starts zeroed. */
typedef struct {
    const char* name;
    Reader reader;
    SF_INFO info;              /* the reader's */
    uint32_t picks[MAX_PICKS]; /* [pick_count] channels, from 0 */
    uint32_t pick_count;
    uint64_t position;   /* frames read, at the file's rate */
    uint64_t not_finite; /* samples that were read as 0 instead */
    bool ended;
    bool failed;
    Error failure;    /* kept here, since the resampler's supply cannot return one */
    soxr_t resampler; /* NULL at the file's own rate */
    float* decoded;   /* [BLOCK][info.channels] */
    float picked[BLOCK * MAX_PICKS];
    float resampled[BLOCK * MAX_PICKS];
} Source;

/* The name "-" is standard input. */
bool source_open(Source* source, const char* name, Error* error);
void source_close(Source* source);

/* Adds a channel, counted from 0, to those that are read. */
void source_pick(Source* source, uint32_t channel);

/* Takes the rate and the encoding from the track of the first pick, before any audio is read. */
void source_follow_pick(Source* source);

/* The container's track that holds a channel, both counted from 0. A plain file has only track 0.
 */
int source_track_of(const Source* source, uint32_t channel);

/* Whether the first `count` picks lie in one track. */
bool source_picks_one_track(const Source* source, uint32_t count);

/* Refuses a rate that the core does not work at. */
bool source_check_rate(const Source* source, Error* error);

/* Once its channels are picked. The resampled audio is not delayed. */
bool source_resample(Source* source, double rate, Error* error);

/* Reads `*frames`, at most BLOCK, into one buffer per pick. At the end of the file it reads fewer,
 * lowers `*frames`, and fills the rest with silence. */
bool source_read(Source* source, float* const channels[], uint32_t* frames, Error* error);

/* Frames, which may be an estimate, or 0 if the file does not say. */
uint64_t source_length(const Source* source);

/* BWF's time of the first frame, in seconds after midnight, or NaN. */
double source_time_stamp(const Source* source);

/* How long after the other it began, in seconds, or NaN. */
double source_stamps_apart(const Source* source, const Source* other);

/* Warns of what was wrong with the audio read so far. */
void source_warn(const Source* source, Warnings* warnings);
