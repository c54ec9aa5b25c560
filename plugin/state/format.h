/* What a format gives state.c, which puts its body between a name and a version before it, and a
 * checksum after it. */
#pragma once

#include "plugin/state/state.h"

enum {
    MAGIC_SIZE = 8, /* bytes */
    WORD = 4,       /* bytes of an integer or a float */
    DOUBLE = 8,     /* bytes */
};

struct StateFormat {
    const char* magic;                 /* [MAGIC_SIZE] */
    uint32_t (*max_taps)(double rate); /* NULL if it has no paths */
    bool (*can_hold)(const StateFormat* format, const Layout* layout, const Model* model);
    size_t (*size)(const StateFormat* format, const Layout* layout, const Model* model);
    void (*put)(const StateFormat* format, uint8_t** at, const Layout* layout, const Model* model);

    /* `size` is the body's, and may be any. The values are checked afterwards. */
    StateResult (*get)(const StateFormat* format, const uint8_t* at, size_t size,
                       const Layout* layout, Arena* arena, Model* model);
};

/* Numbers are little-endian on every machine. Each put and get moves `*at` past its bytes. */
void put_word(uint8_t** at, uint32_t value);
void put_double(uint8_t** at, double value);
void put_floats(uint8_t** at, const float* values, uint32_t count);

uint32_t get_word(const uint8_t** at);
double get_double(const uint8_t** at);
void get_floats(const uint8_t** at, float* values, uint32_t count);

/* Whether all are small enough that no sum over them overflows, and so not NaN. */
bool floats_bounded(const float* values, uint32_t count);
