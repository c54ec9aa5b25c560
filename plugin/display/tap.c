#include "plugin/display/tap.h"

#include <string.h>

/* Rounded to a power of two, it holds half a second between looks, and a frame of the analysis. */
static const double RING_S = 1;
static const float WILDEST = 1000; /* 60 dB over full scale */

static void put(Tap* tap, uint32_t lane, const float* from, uint32_t frames)
{
    float* ring = tap->samples + lane * tap->capacity;
    uint32_t at = atomic_load(&tap->written) % tap->capacity;
    for (uint32_t done = 0; done < frames; at = 0) {
        const uint32_t count = min_u32(frames - done, tap->capacity - at);
        if (from) {
            memcpy(ring + at, from + done, count * sizeof *ring);
        } else {
            memset(ring + at, 0, count * sizeof *ring);
        }
        done += count;
    }
}

bool tap_take_inputs(Tap* tap, const Ports* ports, uint32_t frames)
{
    if (!atomic_load(&tap->open)) {
        return false;
    }
    if (frames > tap->capacity - (atomic_load(&tap->written) - atomic_load(&tap->released))) {
        atomic_store(&tap->open, false);
        return false;
    }
    for (uint32_t c = 0; c < ports->table->channels; ++c) {
        put(tap, c, ports->in[c], frames);
    }
    return true;
}

void tap_take_outputs(Tap* tap, const Ports* ports, uint32_t frames)
{
    const uint32_t channels = ports->table->channels;
    for (uint32_t c = 0; c < channels; ++c) {
        put(tap, channels + c, ports->out[c], frames);
    }
    atomic_fetch_add(&tap->written, frames);
}

void tap_furnish(Tap* tap, Arena* arena, uint32_t channels, double rate)
{
    tap->capacity = nearest_power_of_two(RING_S * rate);
    tap->samples = ARENA_NEW(arena, float, 2 * channels * tap->capacity);
}

uint32_t tap_open(Tap* tap)
{
    const uint32_t now = atomic_load(&tap->written);
    atomic_store(&tap->released, now);
    atomic_store(&tap->open, true);
    return now;
}

void tap_read(const Tap* tap, uint32_t lane, uint32_t first, uint32_t size, const float* window,
              float* to)
{
    const float* ring = tap->samples + lane * tap->capacity;
    for (uint32_t n = 0; n < size; ++n) {
        const float sample = ring[(first + n) & (tap->capacity - 1)];
        to[n] = fabsf(sample) < WILDEST ? sample * window[n] : 0;
    }
}
