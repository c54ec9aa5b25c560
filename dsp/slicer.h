/* The short spectra that the observers work on: Hann windows that overlap by half, of which only
 * the lowest bins are kept, up to some 6 kHz. That is where loudspeakers and voices are. */
#pragma once

#include "dsp/span.h"
#include "dsp/spectrum.h"

#include <stdbool.h>

enum {
    SLICE_BINS = 128,
    SLICE_GROUPS = SLICE_BINS / LANES
};

typedef struct {
    ComplexLanes groups[SLICE_GROUPS];
} Slice;

typedef struct {
    Spectrum spectrum;
    uint32_t hop; /* B, frames; a window is 2B long */
    double hop_s, tick_s;
    float* window;
    ComplexLanes* bins; /* of a whole spectrum */
} Slicer;

Slicer slicer_make(Arena* arena, double rate, Isa isa);

/* Observers take their slices in different ticks of a hop, as far as it has enough. */
enum {
    SLICE_TURN_ALIGNER = 1,
    SLICE_TURN_VOLUME = 3,
    SLICE_TURN_CURVE = 6,
};

static inline bool slicer_due(const Slicer* slicer, const Span* tick, uint32_t turn)
{
    return tick->time % slicer->hop == turn * TICK % slicer->hop;
}

/* The spectrum of a mix of `count` signals, in the window that ends `age` frames before `ends`. */
void slicer_take(const Slicer* slicer, const float* const ends[], uint32_t count, uint32_t age,
                 Slice* to);

/* The same of a path's taps, in the window that is centred on tap `centre`, which is time zero. */
void slicer_take_path(const Slicer* slicer, float* const taps[], uint32_t count, uint32_t length,
                      uint32_t centre, Slice* to);

/* The sum over the bins of Re(a b*) */
float slice_correlation(const Slice* a, const Slice* b);

static inline float slice_energy(const Slice* slice)
{
    return slice_correlation(slice, slice);
}

/* sum = keep sum + term */
void slice_accumulate(Slice* restrict sum, float keep, const Slice* restrict term);
