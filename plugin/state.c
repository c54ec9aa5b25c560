#include "plugin/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(CURVE_TERMS == 16, "another curve needs another STATE_VERSION");

static const char MAGIC[8] = {'Q', 'u', 'e', 'l', 'l', 'P', 't', 'h'};

enum {
    WORD = 4,    /* bytes of an integer or a float */
    DOUBLE = 8,  /* bytes */
    HEADER = 48, /* bytes before the curves */
};

/* Far beyond anything learned, and small enough that no sum over them overflows. */
static const double MAX_DELAY_S = 4;
static const double MAX_DRIFT = 0.01;
static const float MAX_COEFFICIENT = 1e9F;

const char* state_explain(StateResult result)
{
    static const char* const clauses[] = {
        [STATE_OK] = "it is valid",
        [STATE_FOREIGN] = "it is not a Quell path",
        [STATE_NEWER] = "a newer version of Quell saved it",
        [STATE_DAMAGED] = "it is damaged",
        [STATE_OUT_OF_RANGE] = "its length, rate, delay or taps are out of range",
        [STATE_OTHER_CHANNELS] = "it was saved with another number of channels",
        [STATE_NO_MEMORY] = "there is not enough memory",
    };
    return clauses[result];
}

static bool bounded(const float* values, uint32_t count)
{
    bool within = true;
    for (uint32_t i = 0; i < count; ++i) {
        within &= fabsf(values[i]) <= MAX_COEFFICIENT;
    }
    return within;
}

bool state_can_hold(const Layout* layout, const Path* path)
{
    bool within = path->rate >= MIN_RATE && path->rate <= MAX_RATE &&
                  path->length <= layout_max_order(&(Layout){.rate = path->rate}) &&
                  fabs(path->delay) <= MAX_DELAY_S * path->rate && fabs(path->drift) <= MAX_DRIFT;
    for (uint32_t r = 0; r < layout->references; ++r) {
        within = within && bounded(path->curve[r], CURVE_TERMS);
        for (uint32_t p = 0; p < layout->primaries; ++p) {
            within = within && bounded(path->taps[p][r], path->length);
        }
    }
    return within;
}

static size_t encoded_size(const Layout* layout, uint32_t length)
{
    const size_t floats = layout->references * (CURVE_TERMS + (size_t)layout->primaries * length);
    return HEADER + WORD * floats + WORD;
}

/* The CRC-32 of zlib and PNG. */
static uint32_t checksum(const uint8_t* bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; ++i) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; ++bit) {
            crc = (crc >> 1) ^ (0xEDB88320U & -(crc & 1));
        }
    }
    return ~crc;
}

/* Numbers are little-endian on every machine. Each put and get moves `*at` past its bytes. */

typedef union {
    double value;
    uint64_t bits;
} DoubleBits;

typedef union {
    float value;
    uint32_t bits;
} FloatBits;

static void put(uint8_t** at, uint64_t bits, int size)
{
    for (int i = 0; i < size; ++i) {
        *(*at)++ = (uint8_t)(bits >> 8 * i);
    }
}

static uint64_t get(const uint8_t** at, int size)
{
    uint64_t bits = 0;
    for (int i = 0; i < size; ++i) {
        const uint64_t byte = *(*at)++;
        bits |= byte << 8 * i;
    }
    return bits;
}

static void put_double(uint8_t** at, double value)
{
    put(at, (DoubleBits){.value = value}.bits, DOUBLE);
}

static double get_double(const uint8_t** at)
{
    return (DoubleBits){.bits = get(at, DOUBLE)}.value;
}

static void put_floats(uint8_t** at, const float* values, uint32_t count)
{
    for (uint32_t i = 0; i < count; ++i) {
        put(at, (FloatBits){.value = values[i]}.bits, WORD);
    }
}

static void get_floats(const uint8_t** at, float* values, uint32_t count)
{
    for (uint32_t i = 0; i < count; ++i) {
        values[i] = (FloatBits){.bits = (uint32_t)get(at, WORD)}.value;
    }
}

uint8_t* state_encode(const Layout* layout, const Path* path, size_t* size)
{
    *size = encoded_size(layout, path->length);
    uint8_t* bytes = malloc(*size);
    if (!bytes) {
        return NULL;
    }
    memcpy(bytes, MAGIC, sizeof MAGIC);
    uint8_t* at = bytes + sizeof MAGIC;
    put(&at, STATE_VERSION, WORD);
    put(&at, layout->primaries, WORD);
    put(&at, layout->references, WORD);
    put(&at, path->length, WORD);
    put_double(&at, path->rate);
    put_double(&at, path->delay);
    put_double(&at, path->drift);
    for (uint32_t r = 0; r < layout->references; ++r) {
        put_floats(&at, path->curve[r], CURVE_TERMS);
    }
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            put_floats(&at, path->taps[p][r], path->length);
        }
    }
    put(&at, checksum(bytes, *size - WORD), WORD);
    return bytes;
}

/* Every version begins with the magic and its number. What follows them may change. */
static StateResult check_envelope(const uint8_t* bytes, size_t size)
{
    if (size < sizeof MAGIC + WORD || memcmp(bytes, MAGIC, sizeof MAGIC) != 0) {
        return STATE_FOREIGN;
    }
    const uint8_t* at = bytes + sizeof MAGIC;
    const uint64_t version = get(&at, WORD);
    if (version > STATE_VERSION) {
        return STATE_NEWER;
    }
    if (size > encoded_size(&(Layout){0, MAX_CHANNELS, MAX_CHANNELS}, MAX_ORDER)) {
        return STATE_OUT_OF_RANGE;
    }
    at = bytes + size - WORD;
    const bool intact = size >= HEADER + WORD && get(&at, WORD) == checksum(bytes, size - WORD);
    return intact && version == STATE_VERSION ? STATE_OK : STATE_DAMAGED;
}

/* Reads what follows the length. */
static StateResult get_path(const uint8_t* at, const Layout* layout, Arena* arena, Path* path)
{
    path->rate = get_double(&at);
    path->delay = get_double(&at);
    path->drift = get_double(&at);
    for (uint32_t r = 0; r < layout->references; ++r) {
        get_floats(&at, path->curve[r], CURVE_TERMS);
    }
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            path->taps[p][r] = ARENA_NEW(arena, float, path->length);
            if (!path->taps[p][r]) {
                return STATE_NO_MEMORY;
            }
            get_floats(&at, path->taps[p][r], path->length);
        }
    }
    return state_can_hold(layout, path) ? STATE_OK : STATE_OUT_OF_RANGE;
}

StateResult state_decode(const void* bytes, size_t size, const Layout* layout, Arena* arena,
                         Path* path)
{
    StateResult result = check_envelope(bytes, size);
    if (result != STATE_OK) {
        return result;
    }
    const uint8_t* at = (const uint8_t*)bytes + sizeof MAGIC + WORD;
    if (get(&at, WORD) != layout->primaries || get(&at, WORD) != layout->references) {
        return STATE_OTHER_CHANNELS;
    }
    Path found = {.length = (uint32_t)get(&at, WORD)};
    if (found.length > MAX_ORDER) {
        return STATE_OUT_OF_RANGE;
    }
    if (size != encoded_size(layout, found.length)) {
        return STATE_DAMAGED;
    }
    result = get_path(at, layout, arena, &found);
    if (result == STATE_OK) {
        *path = found;
    }
    return result;
}
