/* FFmpeg's libraries, loaded when a file first needs them. Linking them would load some 200
 * libraries at every start, which takes several times as long as all the rest of it. */
#pragma once

#include "host-test/host/error.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/avstring.h>
#include <libavutil/opt.h>
#include <libswresample/swresample.h>

/* From FFmpeg 6.1 on, a stream's side data is among its codec's parameters. */
#define FFMPEG_HAS_STREAM_SIDE_DATA (LIBAVFORMAT_VERSION_INT < AV_VERSION_INT(60, 15, 100))
#if FFMPEG_HAS_STREAM_SIDE_DATA
#define FFMPEG_OLDER_FUNCTIONS(X) X(av_stream_new_side_data)
#else
#define FFMPEG_OLDER_FUNCTIONS(X)
#endif

#define FFMPEG_FUNCTIONS(X)                                                                        \
    FFMPEG_OLDER_FUNCTIONS(X)                                                                      \
    X(av_channel_layout_default)                                                                   \
    X(av_codec_get_id)                                                                             \
    X(av_dict_copy)                                                                                \
    X(av_dict_free)                                                                                \
    X(av_dict_get)                                                                                 \
    X(av_dict_set)                                                                                 \
    X(av_frame_alloc)                                                                              \
    X(av_frame_free)                                                                               \
    X(av_frame_get_buffer)                                                                         \
    X(av_frame_unref)                                                                              \
    X(av_free)                                                                                     \
    X(av_get_bytes_per_sample)                                                                     \
    X(av_get_packed_sample_fmt)                                                                    \
    X(av_interleaved_write_frame)                                                                  \
    X(av_log_set_callback)                                                                         \
    X(av_malloc)                                                                                   \
    X(av_mallocz)                                                                                  \
    X(av_match_list)                                                                               \
    X(av_opt_set)                                                                                  \
    X(av_packet_alloc)                                                                             \
    X(av_packet_free)                                                                              \
    X(av_packet_rescale_ts)                                                                        \
    X(av_packet_unref)                                                                             \
    X(av_probe_input_buffer2)                                                                      \
    X(av_read_frame)                                                                               \
    X(av_strerror)                                                                                 \
    X(av_write_trailer)                                                                            \
    X(avcodec_alloc_context3)                                                                      \
    X(avcodec_descriptor_get)                                                                      \
    X(avcodec_find_decoder)                                                                        \
    X(avcodec_find_encoder)                                                                        \
    X(avcodec_free_context)                                                                        \
    X(avcodec_get_name)                                                                            \
    X(avcodec_open2)                                                                               \
    X(avcodec_parameters_copy)                                                                     \
    X(avcodec_parameters_from_context)                                                             \
    X(avcodec_parameters_to_context)                                                               \
    X(avcodec_receive_frame)                                                                       \
    X(avcodec_receive_packet)                                                                      \
    X(avcodec_send_frame)                                                                          \
    X(avcodec_send_packet)                                                                         \
    X(avformat_alloc_context)                                                                      \
    X(avformat_alloc_output_context2)                                                              \
    X(avformat_close_input)                                                                        \
    X(avformat_find_stream_info)                                                                   \
    X(avformat_free_context)                                                                       \
    X(avformat_new_stream)                                                                         \
    X(avformat_open_input)                                                                         \
    X(avformat_query_codec)                                                                        \
    X(avformat_write_header)                                                                       \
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
