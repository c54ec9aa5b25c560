#include "host-test/cli/report/levels.h"

#include "dsp/base/numbers.h"

#include <string.h>

static const double FIRST_SLICE_S = 0.04;

/* A quieter second says nothing of how well its echo was removed. */
static const double AUDIBLE_DB = -80;

double decibels(double power)
{
    return fmax(10 * log10(power), SILENCE_DB);
}

double slice_db(const Slice* slice, Track track)
{
    return decibels(slice->energy[track] / (double)slice->frames);
}

double slice_reduction_db(const Slice* slice)
{
    return slice_db(slice, TRACK_PRIMARY) - slice_db(slice, TRACK_CLEANED);
}

double levels_best_db(const Levels* levels)
{
    return fmax(levels->best_db, slice_reduction_db(&levels->whole));
}

void levels_begin(Levels* levels, const Layout* layout)
{
    memset(levels, 0, sizeof *levels);
    levels->layout = *layout;
    levels->best_db = SILENCE_DB;
    levels->slice_frames = (uint64_t)(FIRST_SLICE_S * layout->rate);
}

static void merge(Slice* sum, const Slice* part)
{
    for (Track track = 0; track < TRACK_COUNT; ++track) {
        sum->energy[track] += part->energy[track];
    }
    sum->frames += part->frames;
}

static Slice measure(const Layout* layout, const Block* block, uint32_t first, uint32_t frames)
{
    Slice slice = {.frames = frames};
    for (Track track = 0; track < TRACK_COUNT; ++track) {
        const uint32_t channels = track_channels(layout, track);
        double energy = 0;
        for (uint32_t c = 0; c < channels; ++c) {
            for (uint32_t n = first; n < first + frames; ++n) {
                const double sample = (double)block->samples[track][c][n];
                energy += sample * sample;
            }
        }
        slice.energy[track] = energy / max_u32(channels, 1);
    }
    return slice;
}

static Slice* open_slice(Levels* levels)
{
    if (levels->count > 0 && levels->slices[levels->count - 1].frames < levels->slice_frames) {
        return &levels->slices[levels->count - 1];
    }
    if (levels->count == MAX_SLICES) {
        levels->count /= 2;
        levels->slice_frames *= 2;
        for (uint32_t i = 0; i < levels->count; ++i) {
            levels->slices[i] = levels->slices[2 * i];
            merge(&levels->slices[i], &levels->slices[2 * i + 1]);
        }
    }
    levels->slices[levels->count] = (Slice){0};
    return &levels->slices[levels->count++];
}

static void add_to_second(Levels* levels, const Slice* part)
{
    Slice* second = &levels->second;
    merge(second, part);
    if ((double)second->frames >= levels->layout.rate) {
        if (slice_db(second, TRACK_PRIMARY) > AUDIBLE_DB) {
            levels->best_db = fmax(levels->best_db, slice_reduction_db(second));
        }
        *second = (Slice){0};
    }
}

void levels_add(Levels* levels, const Block* block)
{
    for (uint32_t first = 0; first < block->frames;) {
        Slice* slice = open_slice(levels);
        const uint32_t frames =
            (uint32_t)fmin(block->frames - first, (double)(levels->slice_frames - slice->frames));
        const Slice part = measure(&levels->layout, block, first, frames);
        merge(slice, &part);
        merge(&levels->whole, &part);
        add_to_second(levels, &part);
        first += frames;
    }
}
