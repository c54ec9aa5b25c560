/* What synchronisation keeps of a recording, small enough to hold for hours. */
#pragma once

#include "dsp/offline/work.h"

enum {
    SKETCH_BANDS = 32,
    SKETCH_RMS = 24, /* of the wave, wherever the recording sounds */
};

typedef struct {
    uint32_t decimation; /* frames of the recording to a sample of the wave */
    double rate;         /* Hz, of the wave: 8 to 16 kHz */
    double hop_s;        /* between rows of levels */

    /* The channels' mix, with every cell of its short spectra brought to the same size: the phase
     * transform, but local in time, so that a loud voice spoils only the cells that it fills. */
    int8_t* wave;
    int64_t length;

    int8_t (*levels)[SKETCH_BANDS]; /* dB, in bands of equal musical width */
    uint32_t hops;
} Sketch;

Sketch sketch_make(Arena* arena, Work* work, const Recording* recording, double rate);

bool sketch_is_silent(const Sketch* sketch);

/* Reads the wave from anywhere, with silence around it. */
void sketch_read(const Sketch* sketch, int64_t first, uint32_t count, float* samples);
