#include "host-test/cli/files/take.h"

#include "dsp/base/numbers.h"
#include "dsp/offline/clean.h"
#include "host-test/cli/files/picks.h"

#include <string.h>

/* A reference that ends less than this before the primary is not worth a word. */
static const double SHORTFALL_S = 1;

static Role role_of(const Options* options, Track track)
{
    const bool clean = options->command == COMMAND_CLEAN;
    Role role = {"primary", options->primary_channels, options->primary_track,
                 clean ? CLEAN_MAX_CHANNELS : MAX_CHANNELS, .by_track = clean};
    if (track == TRACK_REFERENCE) {
        role.name = "reference";
        role.channels = options->reference_channels;
        role.tracks = options->reference_track;
    }
    return role;
}

static uint32_t add_picks(Source* source, const Picks* picks)
{
    for (uint32_t i = 0; i < picks->count; ++i) {
        source_pick(source, picks->channels[i]);
    }
    return picks->count;
}

static bool pick_own_file(Source* source, Role role, uint32_t* count, bool* guessed, Error* error)
{
    Picks picks;
    if (!picks_of_own_file(&picks, &role, source, error)) {
        return false;
    }
    *count = add_picks(source, &picks);
    *guessed |= !role_is_named(&role) && (int)*count < source->info.channels;
    if (role.by_track) {
        source_follow_pick(source);
    }
    return true;
}

static bool share_file(Take* take, const Options* options, Error* error)
{
    Source* source = &take->primary;
    const Role roles[] = {role_of(options, TRACK_PRIMARY), role_of(options, TRACK_REFERENCE)};
    Picks picks[2];
    if (!picks_of_shared_file(picks, roles, source, error)) {
        return false;
    }
    take->layout.primaries = add_picks(source, &picks[0]);
    take->layout.references = add_picks(source, &picks[1]);
    take->guessed = !(role_is_named(&roles[0]) && role_is_named(&roles[1])) &&
                    (int)source->pick_count < source->info.channels;
    if (roles[0].by_track) {
        source_follow_pick(source);
    }
    return true;
}

static bool adopt_rate(Take* take, Error* error)
{
    take->layout.rate = take->primary.info.samplerate;
    return source_check_rate(&take->primary, error);
}

bool take_open(Take* take, const Options* options, Error* error)
{
    Layout* layout = &take->layout;
    const char* const* names = options->files.items;
    if (options->files.count > 1 && strcmp(names[0], "-") == 0 && strcmp(names[1], "-") == 0) {
        return FAIL(error, "standard input can be only one of the two files; '-' alone takes "
                           "both from its channels");
    }
    take->guessed = false;
    take->in_step = options->command != COMMAND_CLEAN;
    if (!source_open(&take->primary, names[0], error)) {
        return false;
    }
    if (options->files.count == 1) {
        return share_file(take, options, error) && adopt_rate(take, error);
    }
    return pick_own_file(&take->primary, role_of(options, TRACK_PRIMARY), &layout->primaries,
                         &take->guessed, error) &&
           adopt_rate(take, error) && source_open(&take->reference, names[1], error) &&
           pick_own_file(&take->reference, role_of(options, TRACK_REFERENCE), &layout->references,
                         &take->guessed, error) &&
           source_resample(&take->reference, layout->rate, error);
}

bool take_open_alone(Take* take, const Options* options, Error* error)
{
    Role role = role_of(options, TRACK_PRIMARY);
    role.most = MAX_PICKS;
    take->in_step = true;
    return source_open(&take->primary, options->files.items[0], error) &&
           pick_own_file(&take->primary, role, &take->layout.primaries, &take->guessed, error) &&
           adopt_rate(take, error);
}

void take_close(Take* take)
{
    source_close(&take->primary);
    source_close(&take->reference);
}

static bool read_primary_file(Take* take, Block* block, uint32_t* frames, Error* error)
{
    float* channels[MAX_PICKS];
    for (uint32_t p = 0; p < take->layout.primaries; ++p) {
        channels[p] = block->samples[TRACK_PRIMARY][p];
    }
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

static void warn_of_guess(const Take* take, Warnings* warnings)
{
    const Source* primary = &take->primary;
    const Source* reference = take_reference(take);
    const uint32_t channel = reference->picks[reference->pick_count - take->layout.references];
    if (take->reference.name || (!take->in_step && primary->reader.audio.track_count > 1)) {
        WARN(warnings, "channels-guessed",
             "there are more tracks, and track %d of '%s' is taken as the primary and track %d of "
             "'%s' as the reference: --primary-track and --reference-track choose others",
             source_track_of(primary, primary->picks[0]) + 1, primary->name,
             source_track_of(reference, channel) + 1, reference->name);
    } else {
        WARN(warnings, "channels-guessed",
             "'%s' has %s, and %u is taken as the primary and %u as the reference: "
             "--primary-channels and --reference-channels choose others",
             primary->name, channels_of(primary).bytes, primary->picks[0] + 1, channel + 1);
    }
}

void take_warn(const Take* take, Warnings* warnings)
{
    const Source* primary = &take->primary;
    source_warn(primary, warnings);
    if (take->reference.name) {
        source_warn(&take->reference, warnings);
    }
    if (take->guessed) {
        warn_of_guess(take, warnings);
    }
    const double shortfall = seconds_read(primary) - seconds_read(take_reference(take));
    if (take->in_step && shortfall >= SHORTFALL_S) {
        WARN(warnings, "short-reference",
             "the reference ends %.1f s before the primary, and nothing is removed from there on",
             shortfall);
    }
}
