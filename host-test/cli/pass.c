#include "host-test/cli/pass.h"

#include "dsp/base/numbers.h"

void pass_begin(Pass* pass, Take* take, Rack* rack, Arena* arena)
{
    pass->take = take;
    pass->rack = rack;
    pass->arena = arena;
    pass->fed = pass->to_drop = pass->to_add = 0;
}

static bool read_input(Pass* pass, Error* error)
{
    if (!take_read(pass->take, &pass->block, error)) {
        return false;
    }
    if (pass->block.frames > 0 || pass->to_add == 0) {
        return true;
    }
    const uint32_t frames = min_u32(pass->to_add, BLOCK);
    pass->to_add -= frames;
    return take_read_beyond(pass->take, &pass->block, frames, error);
}

/* No control changes during a pass, so the latency after the first block holds to the end. */
static bool note_latency(Pass* pass, Error* error)
{
    const float reading = instance_get(pass->rack->instances[0], "latency");
    const uint32_t latency = reading > 0 ? (uint32_t)reading : 0;
    pass->to_drop = pass->to_add = latency;
    for (Track track = TRACK_PRIMARY; track <= TRACK_REFERENCE; ++track) {
        const uint32_t channels = track_channels(&pass->take->layout, track);
        float* ring = ARENA_NEW(pass->arena, float, channels* latency);
        pass->delays[track] = (TrackDelay){ring, channels, latency, 0};
    }
    return !pass->arena->failed || FAIL(error, OUT_OF_MEMORY);
}

/* The plugin gives one of the cleaned and the removed signal, and the other is the rest. */
static bool run_block(Pass* pass, Error* error)
{
    Block* block = &pass->block;
    const bool gives_removed = instance_get(pass->rack->instances[0], "monitor") > 0;
    const Track given = gives_removed ? TRACK_REMOVED : TRACK_CLEANED;
    const Track rest = gives_removed ? TRACK_CLEANED : TRACK_REMOVED;

    rack_run(pass->rack, block, given);
    if (pass->fed == 0 && !note_latency(pass, error)) {
        return false;
    }
    pass->fed += block->frames;
    for (Track track = TRACK_PRIMARY; track <= TRACK_REFERENCE; ++track) {
        block_delay(block, track, &pass->delays[track]);
    }
    for (uint32_t c = 0; c < pass->take->layout.primaries; ++c) {
        for (uint32_t n = 0; n < block->frames; ++n) {
            block->samples[rest][c][n] =
                block->samples[TRACK_PRIMARY][c][n] - block->samples[given][c][n];
        }
    }
    return true;
}

bool pass_next(Pass* pass, Error* error)
{
    do {
        if (!read_input(pass, error)) {
            return false;
        }
        if (pass->block.frames == 0) {
            return true;
        }
        if (!run_block(pass, error)) {
            return false;
        }
        pass->to_drop -= block_drop(&pass->block, pass->to_drop);
    } while (pass->block.frames == 0);
    return true;
}
