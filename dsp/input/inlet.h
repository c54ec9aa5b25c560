/* What every input goes through first: bad samples are replaced, and a DC offset is measured, so
 * that it can be kept out of what adapts. */
#pragma once

#include "dsp/base/bounds.h"
#include "dsp/base/levels.h"

#include <stdbool.h>

/* A signal's mean, through two poles, so that next to nothing of the audio is in it. */
typedef struct {
    float first; /* after one pole */
    float mean;  /* after both; zero while it is too small to be an offset */
    float power; /* of the signal, with its mean */
    bool present;
} Offset;

typedef struct {
    float samples[TICK]; /* this tick so far, as they came */
    Offset offset;
} Input;

typedef struct {
    Input primaries[MAX_STAGE_CHANNELS], references[MAX_STAGE_CHANNELS];
} Inlet;

/* Takes `frames` samples from `from[offset]` on, as the tick's from `first` on, and returns them.
 * NULL, NaN and infinity become silence, and what exceeds MAX_SAMPLE is clipped. Every other sample
 * keeps its bits. */
const float* input_read(Input* input, const float* from, uint32_t offset, uint32_t first,
                        uint32_t frames);

/* Writes samples of this input without its offset. */
void input_centre(const Input* input, const float* samples, uint32_t frames, float* to);

/* Follows the offsets if `centring`. Returns the tick's levels, as far as the inputs tell them. */
Levels inlet_end_tick(Inlet* inlet, const Layout* layout, bool centring);
