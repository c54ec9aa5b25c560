/* Small arithmetic that several stages share. */
#pragma once

#include <math.h>
#include <stdint.h>

static inline uint32_t min_u32(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

static inline uint32_t max_u32(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

/* a / b, rounded up */
static inline uint32_t divide_up(uint32_t a, uint32_t b)
{
    return (a + b - 1) / b;
}

static inline double clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

static inline float clampf(float value, float low, float high)
{
    return value < low ? low : value > high ? high : value;
}

/* A ratio of powers. */
static inline double from_decibels(double decibels)
{
    return pow(10, decibels / 10);
}

/* The power of two that is nearest in ratio. */
static inline uint32_t nearest_power_of_two(double value)
{
    return value <= 1 ? 1 : 1U << lround(log2(value));
}

/* What a one-pole average with time constant `seconds` keeps of its state over `interval` seconds.
 */
static inline double retention(double interval, double seconds)
{
    return exp(-interval / seconds);
}

static inline void scale_floats(float* values, uint32_t count, float scale)
{
    for (uint32_t i = 0; i < count; ++i) {
        values[i] *= scale;
    }
}
