#include "host-test/cli/files/picks.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

static bool has(const Picks* picks, uint32_t channel)
{
    for (uint32_t i = 0; i < picks->count; ++i) {
        if (picks->channels[i] == channel) {
            return true;
        }
    }
    return false;
}

Text channels_of(const Source* source)
{
    const Audio* audio = &source->reader.audio;
    Text tracks = {""};
    for (int i = 0, first = 1; i < audio->track_count; first += audio->tracks[i++].channels) {
        const int last = first + audio->tracks[i].channels - 1;
        char item[64];
        snprintf(item, sizeof item, last > first ? "track %d: %d-%d" : "track %d: %d", i + 1, first,
                 last);
        text_list(&tracks, item);
    }
    Text text;
    snprintf(text.bytes, sizeof text.bytes,
             audio->track_count > 1 ? "%d channels (%.2000s)" : "%d channels",
             source->info.channels, tracks.bytes);
    return text;
}

/* Moves `*at` past it. Returns 0 if there is none. */
static uint32_t read_number(const char** at)
{
    char* end = NULL;
    if (!isdigit((unsigned char)**at)) {
        return 0;
    }
    const unsigned long number = strtoul(*at, &end, 10);
    *at = end;
    return number < INT32_MAX ? (uint32_t)number : INT32_MAX;
}

/* Up to `most` different numbers from 1, each of which is stored less 1. */
static bool read_list(const char* at, uint32_t most, Picks* list)
{
    *list = (Picks){0};
    do {
        const uint32_t first = read_number(&at);
        uint32_t last = first;
        if (*at == '-') {
            ++at;
            last = read_number(&at);
        }
        if (first == 0 || last < first || (*at && *at != ',')) {
            return false;
        }
        for (uint32_t number = first; number <= last; ++number) {
            if (list->count == most || has(list, number - 1)) {
                return false;
            }
            list->channels[list->count++] = number - 1;
        }
    } while (*at++);
    return true;
}

static bool parse_list(const Role* role, const Source* source, Picks* list, Error* error)
{
    const bool tracks = role->tracks != NULL;
    const char* text = tracks ? role->tracks : role->channels;
    const char* option = tracks ? "track" : "channels";
    const char* unit = tracks ? "track" : "channel";
    const int present = tracks ? source_track_of(source, (uint32_t)source->info.channels - 1) + 1
                               : source->info.channels;
    if (!read_list(text, role->most, list)) {
        return FAIL(error,
                    "--%s-%s cannot be '%s': it takes up to %u %ss, counted from 1, such as 3, "
                    "3,4 or 1-2",
                    role->name, option, text, role->most, unit);
    }
    for (uint32_t i = 0; i < list->count; ++i) {
        if (list->channels[i] >= (uint32_t)present) {
            return FAIL(error, "--%s-%s cannot be '%s': '%s' has only %d %s%s", role->name, option,
                        text, source->name, present, unit, plural((uint64_t)present));
        }
    }
    return true;
}

/* Adds the channels of one track, or of all if `track` is negative. */
static bool add_track(Picks* picks, int track, const Role* role, const Source* source, Error* error)
{
    for (uint32_t c = 0; c < (uint32_t)source->info.channels; ++c) {
        if (track >= 0 && source_track_of(source, c) != track) {
            continue;
        }
        if (picks->count == role->most) {
            return FAIL(error, "'%s' has %s: choose up to %u with --%s-channels", source->name,
                        channels_of(source).bytes, role->most, role->name);
        }
        picks->channels[picks->count++] = c;
    }
    return true;
}

/* There are none if the role is not named. */
static bool pick_named(Picks* picks, const Role* role, const Source* source, Error* error)
{
    *picks = (Picks){0};
    if (!role->tracks) {
        return !role->channels || parse_list(role, source, picks, error);
    }
    if (role->channels) {
        return FAIL(error, "give only one of --%s-track and --%s-channels", role->name, role->name);
    }
    Picks tracks;
    bool good = parse_list(role, source, &tracks, error);
    for (uint32_t i = 0; good && i < tracks.count; ++i) {
        good = add_track(picks, (int)tracks.channels[i], role, source, error);
    }
    return good;
}

bool picks_of_own_file(Picks* picks, const Role* role, const Source* source, Error* error)
{
    return pick_named(picks, role, source, error) &&
           (picks->count > 0 || add_track(picks, role->by_track ? 0 : -1, role, source, error));
}

static bool uses_track(const Picks* picks, int track, const Source* source)
{
    for (uint32_t i = 0; i < picks->count; ++i) {
        if (source_track_of(source, picks->channels[i]) == track) {
            return true;
        }
    }
    return false;
}

static bool pick_spare(Picks* picks, const Picks* other, const Role* role, const Source* source,
                       Error* error)
{
    const int tracks = role->by_track ? source->reader.audio.track_count : 0;
    for (int track = 0; picks->count == 0 && tracks > 1 && track < tracks; ++track) {
        if (!uses_track(other, track, source)) {
            return add_track(picks, track, role, source, error);
        }
    }
    for (uint32_t c = 0; picks->count == 0 && c < (uint32_t)source->info.channels; ++c) {
        if (!has(other, c)) {
            *picks = (Picks){{c}, 1};
        }
    }
    return picks->count > 0 ||
           FAIL(error, "'%s' has too few channels to hold the reference too: name a second file",
                source->name);
}

bool picks_of_shared_file(Picks picks[2], const Role roles[2], const Source* source, Error* error)
{
    return pick_named(&picks[0], &roles[0], source, error) &&
           pick_named(&picks[1], &roles[1], source, error) &&
           pick_spare(&picks[0], &picks[1], &roles[0], source, error) &&
           pick_spare(&picks[1], &picks[0], &roles[1], source, error);
}
