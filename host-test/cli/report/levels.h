/* The level of each track: overall, and over time. */
#pragma once

#include "host-test/cli/block.h"

enum {
    MAX_SLICES = 1024
};

/* The level that stands for silence. */
#define SILENCE_DB (-200.0)

typedef struct {
    double energy[TRACK_COUNT]; /* the mean over a track's channels */
    uint64_t frames;
} Slice;

typedef struct {
    Layout layout;
    Slice whole;
    Slice second;             /* the one under way */
    double best_db;           /* the largest reduction in a whole second */
    Slice slices[MAX_SLICES]; /* [count]; pairs merge whenever they run out */
    uint32_t count;
    uint64_t slice_frames;
} Levels;

void levels_begin(Levels* levels, const Layout* layout);
void levels_add(Levels* levels, const Block* block);

/* The largest reduction in a whole second, or over all of the take. */
double levels_best_db(const Levels* levels);

/* RMS, in dB of full scale. */
double slice_db(const Slice* slice, Track track);

/* The primary's level over the cleaned signal's. */
double slice_reduction_db(const Slice* slice);

double decibels(double power);
