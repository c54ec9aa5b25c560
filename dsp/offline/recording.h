/* Audio that lies elsewhere and is too long to hold, as the work on whole recordings meets it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Readable at any place, as often as needed. */
typedef struct {
    /* Fills `samples` with `count` frames from frame `first` on, interleaved, all within the
     * recording. Several threads call it at once, as pread() allows. False ends the work. */
    bool (*read)(void* context, uint64_t first, uint32_t count, float* samples);
    void* context;
    uint64_t frames;
    uint32_t channels;
} Recording;

/* Takes the result from its first frame to its last, on the thread that began the work. */
typedef struct {
    /* Both are interleaved: `kept` is the input less `removed`. False ends the work. */
    bool (*write)(void* context, const float* kept, const float* removed, uint32_t count);
    void* context;
} Destination;

/* Told how far the work is, 0..1 and about in step with time, on the thread that began it. */
typedef struct {
    bool (*report)(void* context, double done); /* false cancels; may be NULL */
    void* context;
} Progress;
