#include "host-test/cli/pass.h"

#include "dsp/base/numbers.h"
#include "host-test/cli/hosting.h"

#include <string.h>

void pass_begin(Pass* pass, Take* take, Instance* instance)
{
    memset(pass, 0, sizeof *pass);
    pass->take = take;
    pass->instance = instance;
    instance_activate(instance);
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
static void note_latency(Pass* pass)
{
    pass->latency = (uint32_t)fminf(instance_get(pass->instance, "latency"), MAX_LATENCY);
    pass->to_drop = pass->to_add = pass->latency;
    for (Track track = TRACK_PRIMARY; track <= TRACK_REFERENCE; ++track) {
        pass->delays[track] = (TrackDelay){pass->rings[track], pass->latency, 0};
    }
}

/* The plugin gives one of the cleaned and the removed signal, and the other is the rest. */
static void run_block(Pass* pass)
{
    Block* block = &pass->block;
    const bool gives_removed = instance_get(pass->instance, "monitor") > 0;
    float* const primary[] = CHANNELS(block, TRACK_PRIMARY);
    float* const reference[] = CHANNELS(block, TRACK_REFERENCE);
    float* const out[] = CHANNELS(block, gives_removed ? TRACK_REMOVED : TRACK_CLEANED);
    float* const rest[] = CHANNELS(block, gives_removed ? TRACK_CLEANED : TRACK_REMOVED);

    instance_run(pass->instance, primary, reference, out, block->frames);
    if (pass->fed == 0) {
        note_latency(pass);
    }
    pass->fed += block->frames;
    for (Track track = TRACK_PRIMARY; track <= TRACK_REFERENCE; ++track) {
        block_delay(block, track, &pass->delays[track]);
    }
    for (uint32_t c = 0; c < pass->take->layout.primaries; ++c) {
        for (uint32_t n = 0; n < block->frames; ++n) {
            rest[c][n] = primary[c][n] - out[c][n];
        }
    }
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
        run_block(pass);
        pass->to_drop -= block_drop(&pass->block, pass->to_drop);
    } while (pass->block.frames == 0);
    return true;
}

bool pass_end(Pass* pass, Arena* arena, Path* path, Error* error)
{
    return hosting_get_path(pass->instance, arena, path, error);
}
