#include "host-test/cli/block.h"

#include "dsp/base/numbers.h"

#include <string.h>

_Static_assert(MAX_CHANNELS == 2, "CHANNELS() and block_mix() name each channel");

void block_delay(Block* block, Track track, TrackDelay* delay)
{
    for (uint32_t n = 0; delay->frames > 0 && n < block->frames; ++n) {
        float* held = delay->ring + (size_t)delay->at * delay->channels;
        for (uint32_t c = 0; c < delay->channels; ++c) {
            const float oldest = held[c];
            held[c] = block->samples[track][c][n];
            block->samples[track][c][n] = oldest;
        }
        delay->at = (delay->at + 1) % delay->frames;
    }
}

uint32_t block_drop(Block* block, uint32_t frames)
{
    const uint32_t dropped = min_u32(frames, block->frames);
    block->frames -= dropped;
    for (uint32_t t = 0; dropped > 0 && t < TRACK_COUNT; ++t) {
        for (uint32_t c = 0; c < MAX_STAGE_CHANNELS; ++c) {
            float* samples = block->samples[t][c];
            memmove(samples, samples + dropped, block->frames * sizeof *samples);
        }
    }
    return dropped;
}
