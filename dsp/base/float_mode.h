/* Flushing denormal numbers to zero, which decaying filters would otherwise crawl through. */
#pragma once

#include <stdint.h>

#if defined(__SSE2__)
#include <xmmintrin.h>

typedef uint32_t FloatMode;

/* Flush to zero, denormals are zero, round to nearest, every exception masked. */
static const FloatMode FLOAT_MODE_FLUSH = 0x9FC0;

static inline FloatMode float_mode_exchange(FloatMode mode)
{
    const FloatMode before = _mm_getcsr();
    _mm_setcsr(mode);
    return before;
}

#elif defined(__aarch64__)

typedef uint64_t FloatMode;

static const FloatMode FLOAT_MODE_FLUSH = 1U << 24;

static inline FloatMode float_mode_exchange(FloatMode mode)
{
    FloatMode before = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(before));
    __asm__ volatile("msr fpcr, %0" : : "r"(mode) : "memory");
    return before;
}

#else

typedef uint32_t FloatMode;

static const FloatMode FLOAT_MODE_FLUSH = 0;

static inline FloatMode float_mode_exchange(FloatMode mode)
{
    return mode;
}

#endif
