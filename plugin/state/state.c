#include "plugin/state/state.h"

#include "plugin/state/format.h"

#include <stdlib.h>
#include <string.h>

enum {
    HEAD = MAGIC_SIZE + WORD, /* bytes before the body */
    ENVELOPE = HEAD + WORD,   /* and with the checksum */
};

const char* state_explain(StateResult result)
{
    static const char* const clauses[] = {
        [STATE_OK] = "it is valid",
        [STATE_FOREIGN] = "it is not a Quell path",
        [STATE_NEWER] = "a newer version of Quell saved it",
        [STATE_DAMAGED] = "it is damaged",
        [STATE_OUT_OF_RANGE] = "its length, rate, delay or taps are out of range",
        [STATE_OTHER_CHANNELS] = "it was saved with another number of channels",
        [STATE_OTHER_JOB] = "another kind of Quell plugin saved it",
        [STATE_NO_MEMORY] = "there is not enough memory",
    };
    return clauses[result];
}

uint32_t state_max_taps(const StateFormat* format, double rate)
{
    return format->max_taps ? format->max_taps(rate) : 0;
}

bool state_can_hold(const StateFormat* format, const Layout* layout, const Model* model)
{
    return format->can_hold(format, layout, model);
}

/* The CRC-32 of zlib and PNG, a byte at a time. */
static uint32_t checksum(const uint8_t* bytes, size_t size)
{
    uint32_t table[256];
    for (uint32_t byte = 0; byte < 256; ++byte) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; ++bit) {
            table[byte] = (table[byte] >> 1) ^ (0xEDB88320U & -(table[byte] & 1));
        }
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; ++i) {
        crc = (crc >> 8) ^ table[(crc ^ bytes[i]) & 0xFF];
    }
    return ~crc;
}

uint8_t* state_encode(const StateFormat* format, const Layout* layout, const Model* model,
                      size_t* size)
{
    *size = ENVELOPE + format->size(format, layout, model);
    uint8_t* bytes = malloc(*size);
    if (!bytes) {
        return NULL;
    }
    memcpy(bytes, format->magic, MAGIC_SIZE);
    uint8_t* at = bytes + MAGIC_SIZE;
    put_word(&at, STATE_VERSION);
    format->put(format, &at, layout, model);
    put_word(&at, checksum(bytes, *size - WORD));
    return bytes;
}

/* NULL if it is none of Quell's. */
static const StateFormat* format_named(const uint8_t* magic)
{
    const StateFormat* const formats[] = {&ECHO_FORMAT, &BLEED_FORMAT, &FEEDBACK_FORMAT,
                                          &HUM_FORMAT, NULL};
    const StateFormat* const* format = formats;
    while (*format && memcmp(magic, (*format)->magic, MAGIC_SIZE) != 0) {
        ++format;
    }
    return *format;
}

/* Every version begins with the magic and its number. What follows them may change. */
static StateResult check_envelope(const StateFormat* format, const uint8_t* bytes, size_t size)
{
    const StateFormat* named = size >= HEAD ? format_named(bytes) : NULL;
    if (named != format) {
        return named ? STATE_OTHER_JOB : STATE_FOREIGN;
    }
    const uint8_t* at = bytes + MAGIC_SIZE;
    const uint32_t version = get_word(&at);
    if (version > STATE_VERSION) {
        return STATE_NEWER;
    }
    at = bytes + size - WORD;
    const bool intact = size >= ENVELOPE && get_word(&at) == checksum(bytes, size - WORD);
    return intact && version == STATE_VERSION ? STATE_OK : STATE_DAMAGED;
}

StateResult state_decode(const StateFormat* format, const void* bytes, size_t size,
                         const Layout* layout, Arena* arena, Model* model)
{
    Model found = {0};
    StateResult result = check_envelope(format, bytes, size);
    if (result == STATE_OK) {
        const uint8_t* body = (const uint8_t*)bytes + HEAD;
        result = format->get(format, body, size - ENVELOPE, layout, arena, &found);
    }
    if (result == STATE_OK && !state_can_hold(format, layout, &found)) {
        result = STATE_OUT_OF_RANGE;
    }
    if (result == STATE_OK) {
        *model = found;
    }
    return result;
}
