/* The containers that FFmpeg writes for Quell, and the codec that new audio gets in each. */
#pragma once

#include "host-test/cli/encode/encoder.h"
#include "host-test/cli/files/source.h"
#include "host-test/cli/text/text.h"

typedef struct {
    const char* extension;
    const char* format;   /* FFmpeg's name */
    enum AVCodecID codec; /* where the primary's own will not do; none for uncompressed samples */
    bool video;           /* it keeps the primary's picture and other tracks */
} MuxerKind;

/* By the name's extension. NULL if it is none of these. */
const MuxerKind* muxer_kind(const char* name);

Text muxer_extensions(void);

/* Opens the codec of `like`, which may be NULL, if `format` holds it, and otherwise the kind's. */
bool kind_open_encoder(const MuxerKind* kind, const AVOutputFormat* format, const AVStream* like,
                       const Source* primary, uint32_t channels, Encoder* encoder);
