/* A queue of interleaved floats at one rate and channel count, fed with FFmpeg's frames of any. */
#pragma once

#include "host-test/cli/decode/ffmpeg.h"

/* Starts zeroed but for the first two. */
typedef struct {
    int rate, channels;
    SwrContext* context;
    int in_rate, in_channels, in_format; /* that `context` is for */
    float* samples;                      /* [capacity][channels] */
    size_t capacity, first, end;         /* frames */
} Converter;

/* A NULL frame ends the audio, and releases what the resampler holds back. */
bool converter_add(Converter* converter, const AVFrame* frame);

/* Moves up to `frames` to `out`, whose frames are `stride` floats apart. Returns how many. */
size_t converter_take(Converter* converter, float* out, size_t stride, size_t frames);

void converter_free(Converter* converter);
