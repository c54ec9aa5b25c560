/* The short spectra that alignment works on: Hann windows that overlap by half, of which only the
 * lowest bins are kept, up to some 6 kHz. That is where loudspeakers and voices are. */
#pragma once

#include "dsp/bounds.h"
#include "dsp/spectrum.h"

enum {
    FRAME_BINS = 128,
    FRAME_GROUPS = FRAME_BINS / LANES
};

typedef struct {
    ComplexLanes groups[FRAME_GROUPS];
} Frame;

typedef struct {
    Spectrum spectrum;
    uint32_t hop; /* B, frames; a window is 2B long */
    double hop_s;
    float* window;
    ComplexLanes* bins; /* of a whole spectrum */
} Frames;

Frames frames_make(Arena* arena, double rate, Isa isa);

/* The spectrum of a mix of `count` signals, in the window that ends `age` frames before `ends`. */
void frames_take(const Frames* frames, const float* const ends[], uint32_t count, uint32_t age,
                 Frame* to);

/* The same of a path's taps, in the window that is centred on tap `centre`, which is time zero. */
void frames_take_path(const Frames* frames, float* const taps[], uint32_t count, uint32_t length,
                      uint32_t centre, Frame* to);

static inline float bin_power(const ComplexLanes* group, int lane)
{
    return group->re[lane] * group->re[lane] + group->im[lane] * group->im[lane];
}
