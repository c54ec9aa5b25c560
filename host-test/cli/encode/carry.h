/* What a new container takes over from an old one, beside the packets. */
#pragma once

#include "host-test/cli/decode/ffmpeg.h"

typedef enum {
    CARRY_PACKETS,
    CARRY_ATTACHMENT, /* it has no packets: a font or a cover in Matroska */
    CARRY_NOTHING,    /* the new container makes its own, from the chapters or the time code */
    CARRY_IMPOSSIBLE,
} Carry;

Carry carry_of(const AVStream* stream, const AVOutputFormat* format);

/* These return false if memory runs out. */

/* The stream's name, language and flags. */
bool carry_labels(AVStream* to, const AVStream* from);

/* The same with its codec, timing and side data, such as a picture's rotation. */
bool carry_stream(AVStream* to, const AVStream* from, const AVOutputFormat* format);

/* The file's tags and its chapters, which come `shift_s` earlier. */
bool carry_file(AVFormatContext* to, const AVFormatContext* from, double shift_s);
