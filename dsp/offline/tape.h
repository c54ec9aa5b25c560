/* A recording as it was most likely played: without samples that no converter could have passed,
 * and with a steady tone running on beyond the file's two ends. */
#pragma once

#include "dsp/offline/work.h"

typedef struct {
    Work* work;
    const Recording* recording;
    float ceiling;      /* a sample beyond it counts as missing */
    int64_t periods[2]; /* frames in which it repeats at its start and at its end; or 0 */
} Tape;

/* Reads the whole recording once. */
Tape tape_make(Work* work, const Recording* recording, double rate);

/* One channel, from anywhere. */
void tape_read(const Tape* tape, uint32_t channel, int64_t first, uint32_t count, float* samples);
