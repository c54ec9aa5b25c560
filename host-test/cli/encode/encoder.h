/* One audio track on its way into a container: interleaved floats in, FFmpeg's packets out. */
#pragma once

#include "host-test/cli/decode/ffmpeg.h"

typedef struct {
    enum AVCodecID codec;
    int rate; /* Hz; the next higher is taken if the codec lacks it */
    int channels;
    int bits;                      /* of a sample, where the codec is lossless and has a choice */
    const AVCodecParameters* like; /* the track that is replaced, or NULL */
    bool global_header; /* the container keeps the codec's set-up apart from the packets */
} EncoderWish;

/* Starts zeroed. */
typedef struct {
    AVCodecContext* codec; /* its time base is one frame */
    SwrContext* converter; /* of the sample format alone */
    AVFrame* frame;
    float* pending; /* [frame_size][channels] */
    int frame_size, pending_frames;
    int64_t sent; /* frames */
} Encoder;

/* False if FFmpeg cannot encode so. Close it either way. It can then be opened again. */
bool encoder_open(Encoder* encoder, const EncoderWish* wish);
void encoder_close(Encoder* encoder);

/* These return FFmpeg's status. After each, take every packet with avcodec_receive_packet(). */

/* Takes frames up to the end of one of the codec's, and says how many in `*frames`. */
int encoder_add(Encoder* encoder, const float* samples, size_t* frames);

/* Sends the frames that are pending, though they are too few. */
int encoder_flush(Encoder* encoder);
