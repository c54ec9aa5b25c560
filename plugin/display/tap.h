/* Carries the ports' audio from the audio thread to a viewer: a ring with one writer and one
 * reader.
 *
 * The reader opens the tap, and the writer shuts it when the ring is full. So nobody has to say
 * that a window has closed, and from then on a block costs one atomic load. */
#pragma once

#include "dsp/base/arena.h"
#include "plugin/ports.h"

#include <stdatomic.h>

/* Starts zeroed, and shut. Positions count frames, and wrap. */
typedef struct {
    float* samples;    /* [2 channels][capacity]: the inputs, then the outputs */
    uint32_t capacity; /* a power of two */
    atomic_bool open;
    atomic_uint written;
    atomic_uint released; /* the reader needs nothing before this */
} Tap;

/* Audio thread. A port may be overwritten by processing, so the inputs are taken before it. Only if
 * that succeeds are the outputs taken. */
bool tap_take_inputs(Tap* tap, const Ports* ports, uint32_t frames);
void tap_take_outputs(Tap* tap, const Ports* ports, uint32_t frames);

/* The reader's. Furnishing comes first, and once. Opening drops what the ring holds, and returns
 * the position from which it fills. */
void tap_furnish(Tap* tap, Arena* arena, uint32_t channels, double rate);
uint32_t tap_open(Tap* tap);

/* `size` frames from `first` on, under a window. What is not a sane sample is silence. */
void tap_read(const Tap* tap, uint32_t lane, uint32_t first, uint32_t size, const float* window,
              float* to);
