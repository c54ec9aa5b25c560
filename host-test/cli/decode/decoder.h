/* What the decoders share. Each turns one part of an input into interleaved floats. */
#pragma once

#include "host-test/cli/decode/metadata.h"
#include "host-test/cli/decode/span.h"
#include "host-test/cli/decode/timeline.h"

enum {
    MAX_FILE_CHANNELS = 1024,
    MAX_FILE_TRACKS = 32,
};

/* One audio track of a container. */
typedef struct {
    int stream;          /* its index among all the streams, with the video and the subtitles */
    int channels;        /* they follow those of the track before */
    int rate;            /* Hz, its own */
    int encoding;        /* libsndfile's name for its samples, or 0 if its codec is lossy */
    uint64_t first, end; /* its frames among those read so far: around them is only padding */
} AudioTrack;

/* What was wrong with the audio read so far. */
typedef struct {
    bool cut_short;     /* it ends before its header says, or in the middle of a packet */
    bool stale_length;  /* it goes on after its header says that it ends */
    bool damaged;       /* some of it could not be decoded, or is missing */
    int skipped_tracks; /* that cannot be decoded at all */
} Faults;

/* An input's audio. It starts zeroed, and the decoder of the first part describes it. */
typedef struct {
    /* `frames` may be an estimate, and is 0 if not known. Either half of `format` is 0 where
     * libsndfile has no such container or encoding. */
    SF_INFO info;
    Metadata metadata;
    AudioTrack tracks[MAX_FILE_TRACKS]; /* [track_count]; none for a plain audio file */
    int track_count;
    int lead;                       /* the track that gives the rate and the encoding */
    Timeline timeline;              /* of that track, as far as it has been read */
    bool joined;                    /* it is several files, end to end */
    bool length_guessed;            /* from the bit rate, which can be several times off */
    bool unused[MAX_FILE_CHANNELS]; /* the caller's: a track of only such channels is not decoded */
    Faults faults;
} Audio;

typedef struct Decoder Decoder;
struct Decoder {
    /* Returns fewer frames only at the end. */
    size_t (*read)(Decoder* decoder, float* samples, size_t frames);
    void (*close)(Decoder* decoder);
};

/* Describes `audio` by a file that libsndfile has opened. If an earlier part has described it,
 * this only says whether the rate and the channel count are the same. */
bool audio_adopt(Audio* audio, const SF_INFO* info, SNDFILE* file);

/* Makes another track than the first the lead, before any audio is read. */
void audio_follow(Audio* audio, int track);

/* These two return NULL for a part that is not theirs. */

/* Uncompressed samples in WAV, RF64, W64, AIFF, CAF or AU, whatever length the header gives. It is
 * the only decoder that reads a pipe. */
Decoder* pcm_open(Span part, Audio* audio);

/* Vorbis, Opus and libsndfile's rarer formats, where they are intact. */
Decoder* sndfile_open(Span part, Audio* audio);

/* All that FFmpeg reads. It converts a later part to the first one's rate and channels. */
Decoder* container_open(Span part, Audio* audio, Error* error);
