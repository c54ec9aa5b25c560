/* Audio that is pushed through libsoxr. */
#pragma once

#include "host-test/host/error.h"

#include <soxr.h>
#include <stdint.h>

/* Takes at most BLOCK interleaved frames, which it may alter. */
typedef bool Taker(void* context, float* samples, size_t frames, Error* error);

typedef struct {
    soxr_t resampler;
    uint32_t channels;
    const char* name; /* of the file, for messages */
    Taker* take;
    void* context;
} Resampling;

/* With a steep filter, because echo in its transition band could not be cancelled. */
soxr_t steep_resampler(double from, double to, uint32_t channels, const char* name, Error* error);

/* NULL samples end the audio, and release what the resampler holds back. */
bool resampling_push(Resampling self, const float* samples, size_t frames, Error* error);
