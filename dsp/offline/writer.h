/* Subtracts an estimate from a recording, and hands the result on in order. */
#pragma once

#include "dsp/offline/hindsight/subbands.h"

/* What is to be taken out. */
typedef struct {
    /* One channel's, during any frames. It is exactly zero where the recording is to stay. */
    void (*read)(const void* context, uint32_t channel, Range frames, float* samples);
    const void* context;
} Estimate;

typedef struct {
    Work* work;
    const Transforms* transforms; /* of the suppressor */
    const Recording* recording;
    Destination destination;
    double depth;          /* the suppressor's least gain; 1 if it is off */
    int64_t written;       /* frames */
    float *kept, *removed; /* interleaved */
    float* channel;        /* what is removed from one */
    float* fading;         /* the same as the last estimate had it, after its end */
    double before, after;  /* energies of the frames from which something was removed */
} ResultWriter;

ResultWriter writer_make(Arena* arena, Work* work, const Transforms* transforms,
                         const Recording* recording, Destination destination, double suppress_db);

/* Writes the frames from the last that was written up to `end`, untouched if there is no estimate.
 */
void writer_write(ResultWriter* self, const Estimate* estimate, int64_t end);
