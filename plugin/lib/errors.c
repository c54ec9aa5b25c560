#include "plugin/lib/quell.h"

typedef struct {
    const char* name;
    const char* text;
} Wording;

#define WORDING(error, text) [error] = {#error, text}

static Wording wording(QuellError error)
{
    static const Wording table[] = {
        WORDING(QUELL_OK, "there is no error"),
        WORDING(QUELL_ERROR_ARGUMENT, "a pointer is NULL, or the job or algorithm is unknown"),
        WORDING(QUELL_ERROR_MEMORY, "there is not enough memory"),
        WORDING(QUELL_ERROR_RATE, "the sample rate is outside 8000 to 192000 Hz"),
        WORDING(QUELL_ERROR_CHANNELS, "the number of channels or references does not fit"),
        WORDING(QUELL_ERROR_NAME, "there is no such control"),
        WORDING(QUELL_ERROR_READ_ONLY, "a reading cannot be set"),
        WORDING(QUELL_ERROR_RANGE, "a value is out of range"),
        WORDING(QUELL_ERROR_NO_QUEUE, "quell_split() has not been called"),
        WORDING(QUELL_ERROR_FULL, "the playback queue is full"),
        WORDING(QUELL_ERROR_FOREIGN, "the data is not a Quell state"),
        WORDING(QUELL_ERROR_NEWER, "a newer version of Quell saved the state"),
        WORDING(QUELL_ERROR_DAMAGED, "the state is damaged"),
        WORDING(QUELL_ERROR_OTHER_JOB, "another kind of Quell job saved the state"),
        WORDING(QUELL_ERROR_DIVERGED, "the filter has diverged"),
    };
    const size_t index = (size_t)error;
    return index < sizeof table / sizeof *table
               ? table[index]
               : (Wording){"QUELL_ERROR_UNKNOWN", "the error is unknown to this version"};
}

const char* quell_error_name(QuellError error)
{
    return wording(error).name;
}

const char* quell_error_text(QuellError error)
{
    return wording(error).text;
}

const char* quell_version(void)
{
    return QUELL_VERSION;
}
