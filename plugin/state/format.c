#include "plugin/state/format.h"

/* Far beyond anything learned. */
static const float MAX_COEFFICIENT = 1e9F;

typedef union {
    double value;
    uint64_t bits;
} DoubleBits;

typedef union {
    float value;
    uint32_t bits;
} FloatBits;

void put_word(uint8_t** at, uint32_t value)
{
    uint8_t* bytes = *at;
    for (int i = 0; i < WORD; ++i) {
        bytes[i] = (uint8_t)(value >> 8 * i);
    }
    *at += WORD;
}

uint32_t get_word(const uint8_t** at)
{
    uint32_t value = 0;
    for (int i = 0; i < WORD; ++i) {
        value |= (uint32_t)(*at)[i] << 8 * i;
    }
    *at += WORD;
    return value;
}

void put_double(uint8_t** at, double value)
{
    const uint64_t bits = (DoubleBits){.value = value}.bits;
    put_word(at, (uint32_t)bits);
    put_word(at, (uint32_t)(bits >> 32));
}

double get_double(const uint8_t** at)
{
    const uint64_t low = get_word(at);
    const uint64_t high = get_word(at);
    return (DoubleBits){.bits = high << 32 | low}.value;
}

void put_floats(uint8_t** at, const float* values, uint32_t count)
{
    for (uint32_t i = 0; i < count; ++i) {
        put_word(at, (FloatBits){.value = values[i]}.bits);
    }
}

void get_floats(const uint8_t** at, float* values, uint32_t count)
{
    for (uint32_t i = 0; i < count; ++i) {
        values[i] = (FloatBits){.bits = get_word(at)}.value;
    }
}

bool floats_bounded(const float* values, uint32_t count)
{
    bool within = true;
    for (uint32_t i = 0; i < count; ++i) {
        within &= fabsf(values[i]) <= MAX_COEFFICIENT;
    }
    return within;
}
