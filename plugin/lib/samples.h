/* A caller's audio, in either of its forms. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* At most one of the two is given. Neither, or a plane that is NULL, is silence. */
typedef struct {
    const float* const* planes;
    const int16_t* interleaved;
} Samples;

/* Copies `frames` of one of its `channels`, from frame `first` on. */
void samples_read(Samples from, uint32_t channels, uint32_t channel, size_t first, uint32_t frames,
                  float* to);

/* Writes every `stride`-th sample of `to`, rounded and clipped. */
void samples_write_s16(const float* from, uint32_t frames, int16_t* to, size_t stride);
