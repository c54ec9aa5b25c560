#include "host-test/cli/files/take.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/text/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A reference that ends less than this before the primary is not worth a word. */
static const double SHORTFALL_S = 1;

typedef struct {
    uint32_t channels[MAX_CHANNELS]; /* [count], from 0 */
    uint32_t count;
} Picks;

static bool has(const Picks* picks, uint32_t channel)
{
    return (picks->count > 0 && picks->channels[0] == channel) ||
           (picks->count > 1 && picks->channels[1] == channel);
}

/* Such as "4 channels (track 1: 1-2, track 2: 3-4)". */
static Text channels_of(const Source* source)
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

/* `text` is "N", "N,N" or NULL for none. */
static bool parse_picks(const char* text, const char* role, const Source* source, Picks* picks,
                        Error* error)
{
    *picks = (Picks){0};
    for (const char* at = text; at;) {
        char* end = NULL;
        const unsigned long number = strtoul(at, &end, 10);
        if (!isdigit((unsigned char)*at) || (*end && *end != ',') || number == 0 ||
            picks->count == MAX_CHANNELS || has(picks, (uint32_t)number - 1)) {
            return FAIL(error,
                        "--%s-channels cannot be '%s': it takes one channel or two, counted "
                        "from 1, such as 3 or 3,4",
                        role, text);
        }
        if (number > (unsigned long)source->info.channels) {
            return FAIL(error, "--%s-channels cannot be '%s': '%s' has only %d channel%s", role,
                        text, source->name, source->info.channels,
                        plural((uint64_t)source->info.channels));
        }
        picks->channels[picks->count++] = (uint32_t)number - 1;
        at = *end ? end + 1 : NULL;
    }
    return true;
}

static uint32_t add_picks(Source* source, const Picks* picks)
{
    for (uint32_t i = 0; i < picks->count; ++i) {
        source_pick(source, picks->channels[i]);
    }
    return picks->count;
}

/* A file that has one role gives all of its channels, unless some are named. */
static bool pick_whole(Source* source, const char* text, const char* role, uint32_t* count,
                       Error* error)
{
    const int channels = source->info.channels;
    Picks picks = {{0, 1}, channels == 1 ? 1 : 2};
    if (!text && channels > MAX_CHANNELS) {
        return FAIL(error, "'%s' has %s: choose one or two with --%s-channels", source->name,
                    channels_of(source).bytes, role);
    }
    if (text && !parse_picks(text, role, source, &picks, error)) {
        return false;
    }
    *count = add_picks(source, &picks);
    return true;
}

/* A role whose channels are not named gets the first that the other role leaves. */
static bool pick_spare(Picks* picks, const Picks* other, const Source* source, Error* error)
{
    for (uint32_t c = 0; picks->count == 0 && c < (uint32_t)source->info.channels; ++c) {
        if (!has(other, c)) {
            *picks = (Picks){{c}, 1};
        }
    }
    return picks->count > 0 ||
           FAIL(error, "'%s' has too few channels to hold the reference too: name a second file",
                source->name);
}

static bool share_file(Take* take, const Options* options, Error* error)
{
    Source* source = &take->primary;
    Picks primary;
    Picks reference;
    if (!parse_picks(options->primary_channels, "primary", source, &primary, error) ||
        !parse_picks(options->reference_channels, "reference", source, &reference, error) ||
        !pick_spare(&primary, &reference, source, error) ||
        !pick_spare(&reference, &primary, source, error)) {
        return false;
    }
    take->layout.primaries = add_picks(source, &primary);
    take->layout.references = add_picks(source, &reference);
    take->guessed = !(options->primary_channels && options->reference_channels) &&
                    (int)source->pick_count < source->info.channels;
    return true;
}

bool take_open(Take* take, const Options* options, Error* error)
{
    Layout* layout = &take->layout;
    const char* const* names = options->files.items;
    if (options->files.count > 1 && strcmp(names[0], "-") == 0 && strcmp(names[1], "-") == 0) {
        return FAIL(error, "standard input can be only one of the two files; '-' alone takes "
                           "both from its channels");
    }
    if (!source_open(&take->primary, names[0], error)) {
        return false;
    }
    layout->rate = take->primary.info.samplerate;
    if (layout->rate < MIN_RATE || layout->rate > MAX_RATE) {
        return FAIL(error, "'%s' has a sample rate of %.0f Hz, and Quell works from %d to %d Hz",
                    take->primary.name, layout->rate, MIN_RATE, MAX_RATE);
    }
    if (options->files.count == 1) {
        return share_file(take, options, error);
    }
    return source_open(&take->reference, names[1], error) &&
           pick_whole(&take->primary, options->primary_channels, "primary", &layout->primaries,
                      error) &&
           pick_whole(&take->reference, options->reference_channels, "reference",
                      &layout->references, error) &&
           source_resample(&take->reference, layout->rate, error);
}

void take_close(Take* take)
{
    source_close(&take->primary);
    source_close(&take->reference);
}

static bool read_primary_file(Take* take, Block* block, uint32_t* frames, Error* error)
{
    float* channels[MAX_PICKS] = CHANNELS(block, TRACK_PRIMARY);
    for (uint32_t r = 0; r < take->layout.references; ++r) {
        channels[take->layout.primaries + r] = block->samples[TRACK_REFERENCE][r];
    }
    return source_read(&take->primary, channels, frames, error);
}

static bool read_reference_file(Take* take, Block* block, Error* error)
{
    float* const channels[] = CHANNELS(block, TRACK_REFERENCE);
    uint32_t frames = block->frames;
    return !take->reference.name || frames == 0 ||
           source_read(&take->reference, channels, &frames, error);
}

bool take_read(Take* take, Block* block, Error* error)
{
    block->frames = BLOCK;
    return read_primary_file(take, block, &block->frames, error) &&
           read_reference_file(take, block, error);
}

bool take_read_beyond(Take* take, Block* block, uint32_t frames, Error* error)
{
    block->frames = frames;
    return read_primary_file(take, block, &frames, error) &&
           read_reference_file(take, block, error);
}

const Source* take_reference(const Take* take)
{
    return take->reference.name ? &take->reference : &take->primary;
}

Layout take_plugin_layout(const Take* take)
{
    const Layout* layout = &take->layout;
    return (Layout){layout->rate, layout->primaries,
                    max_u32(layout->primaries, layout->references)};
}

static double seconds_read(const Source* source)
{
    return (double)source->position / source->info.samplerate;
}

void take_warn(const Take* take, Warnings* warnings)
{
    const Source* primary = &take->primary;
    source_warn(primary, warnings);
    if (take->reference.name) {
        source_warn(&take->reference, warnings);
    }
    if (take->guessed) {
        WARN(warnings, "channels-guessed",
             "'%s' has %s, and %u is taken as the primary and %u as the reference: "
             "--primary-channels and --reference-channels choose others",
             primary->name, channels_of(primary).bytes, primary->picks[0] + 1,
             primary->picks[take->layout.primaries] + 1);
    }
    const double shortfall = seconds_read(primary) - seconds_read(take_reference(take));
    if (shortfall >= SHORTFALL_S) {
        WARN(warnings, "short-reference",
             "the reference ends %.1f s before the primary, and nothing is removed from there on",
             shortfall);
    }
}
