/* The format of an output: the container that its name asks for, and the primary's samples. */
#pragma once

#include "host-test/cli/files/source.h"

typedef struct {
    int code;            /* libsndfile's */
    int bits;            /* of an integer sample, or 0 if the encoder takes floats */
    bool clips;          /* false if it holds samples beyond full scale */
    uint64_t max_frames; /* that the container holds */
    int rate;            /* Hz: the primary's, unless the codec lacks it */
} Format;

bool format_choose(const char* name, const Source* primary, uint32_t channels, Format* format,
                   Error* error);

/* Whether `name` ends with a dot and `extension`, in any letter case. */
bool has_extension(const char* name, const char* extension);
