/* FFmpeg's libraries, loaded when a file first needs them. Linking them would load some 200
 * libraries at every start, which takes several times as long as all the rest of it. */
#pragma once

#include "host-test/host/error.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libavutil/opt.h>
#include <libswresample/swresample.h>

#define FFMPEG_FUNCTIONS(X)                                                                        \
    X(av_channel_layout_default)                                                                   \
    X(av_dict_get)                                                                                 \
    X(av_frame_alloc)                                                                              \
    X(av_frame_free)                                                                               \
    X(av_free)                                                                                     \
    X(av_get_packed_sample_fmt)                                                                    \
    X(av_log_set_callback)                                                                         \
    X(av_malloc)                                                                                   \
    X(av_match_list)                                                                               \
    X(av_opt_set)                                                                                  \
    X(av_packet_alloc)                                                                             \
    X(av_packet_free)                                                                              \
    X(av_packet_unref)                                                                             \
    X(av_probe_input_buffer2)                                                                      \
    X(av_read_frame)                                                                               \
    X(avcodec_alloc_context3)                                                                      \
    X(avcodec_descriptor_get)                                                                      \
    X(avcodec_find_decoder)                                                                        \
    X(avcodec_free_context)                                                                        \
    X(avcodec_get_name)                                                                            \
    X(avcodec_open2)                                                                               \
    X(avcodec_parameters_to_context)                                                               \
    X(avcodec_receive_frame)                                                                       \
    X(avcodec_send_packet)                                                                         \
    X(avformat_alloc_context)                                                                      \
    X(avformat_close_input)                                                                        \
    X(avformat_find_stream_info)                                                                   \
    X(avformat_open_input)                                                                         \
    X(av_dict_free)                                                                                \
    X(av_dict_set)                                                                                 \
    X(avio_alloc_context)                                                                          \
    X(avio_context_free)                                                                           \
    X(swr_alloc_set_opts2)                                                                         \
    X(swr_convert)                                                                                 \
    X(swr_free)                                                                                    \
    X(swr_get_out_samples)                                                                         \
    X(swr_init)

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the second `name` is a declarator */
#define FFMPEG_POINTER(name) __typeof__(name)* name;

typedef struct {
    FFMPEG_FUNCTIONS(FFMPEG_POINTER)
} Ffmpeg;

/* Filled by ffmpeg_load(). */
extern Ffmpeg ffmpeg;

/* It may be called again, but from one thread at a time. */
bool ffmpeg_load(Error* error);

/* How many errors FFmpeg has logged on this thread. Most damage that it reads past shows only so.
 */
unsigned ffmpeg_complaints(void);
