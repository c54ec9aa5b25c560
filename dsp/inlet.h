/* What every input goes through first: bad samples are replaced, and the DC offset is measured. */
#pragma once

#include "dsp/bounds.h"

#include <stdbool.h>

/* Copies `frames` samples from `offset` on. NULL, NaN and infinity become silence, and what exceeds
 * MAX_SAMPLE is clipped. Every other sample keeps its bits. */
void inlet_read(const float* input, uint32_t offset, uint32_t frames, float* to);

/* A signal's mean, through two poles, so that next to nothing of the audio is in it. */
typedef struct {
    float first; /* after one pole */
    float mean;  /* after both; zero while it is too small to be an offset */
    float power; /* of the signal, with its mean */
    bool present;
} Offset;

/* Takes a whole tick. */
void offset_follow(Offset* offset, const float samples[TICK], double rate);

void offset_remove(const Offset* offset, const float* samples, uint32_t frames, float* to);
