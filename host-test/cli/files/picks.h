/* Which channels of a file are the primary and which the reference, as named or by default. */
#pragma once

#include "host-test/cli/files/source.h"
#include "host-test/cli/text/text.h"

typedef struct {
    const char* name;              /* as in its options */
    const char *channels, *tracks; /* as typed, such as "3", "3,4" or "1-6"; or NULL */
    uint32_t most;                 /* channels */
    bool by_track;                 /* its default is a whole track of a container */
} Role;

typedef struct {
    uint32_t channels[MAX_PICKS]; /* [count], from 0 */
    uint32_t count;
} Picks;

static inline bool role_is_named(const Role* role)
{
    return role->channels || role->tracks;
}

/* A file that has one role gives all of its channels or its first track, unless others are named.
 */
bool picks_of_own_file(Picks* picks, const Role* role, const Source* source, Error* error);

/* A role that is not named gets the first track, or channel, that the other leaves. */
bool picks_of_shared_file(Picks picks[2], const Role roles[2], const Source* source, Error* error);

/* Such as "4 channels (track 1: 1-2, track 2: 3-4)". */
Text channels_of(const Source* source);
