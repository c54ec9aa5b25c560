/* What an output takes over from an input, beside the audio. */
#pragma once

#include <sndfile.h>
#include <stdbool.h>

enum {
    HISTORY_SIZE = 8192
};

typedef SF_BROADCAST_INFO_VAR(HISTORY_SIZE) BroadcastHeader;

/* Starts zeroed. */
typedef struct {
    char* tags[SF_STR_LAST + 1]; /* by libsndfile's SF_STR_ codes; NULL where there is none */
    bool is_broadcast;
    BroadcastHeader broadcast; /* BWF's, with the time stamp */
} Metadata;

/* FFmpeg's name for a tag, or NULL if it is not carried over. */
const char* metadata_key(int tag);

/* Copies `text`. It does nothing if that is NULL or empty, or if the tag is already set. */
void metadata_set_tag(Metadata* metadata, int tag, const char* text);

void metadata_read(Metadata* metadata, SNDFILE* file);

/* False if there is a BWF header, and the file's `format` has no place for it. */
bool metadata_write(const Metadata* metadata, SNDFILE* file, int format);

void metadata_free(Metadata* metadata);
