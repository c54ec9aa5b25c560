/* Counting the frames of whole recordings, which may lie before the start and beyond 32 bits. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    MAX_TRACKS = 16, /* channels of a recording */
};

/* From `first` up to, but without, `end`. */
typedef struct {
    int64_t first, end;
} Range;

static inline int64_t min_i64(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max_i64(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* a / b rounded down, for a positive b */
static inline int64_t divide_down(int64_t a, int64_t b)
{
    return a / b - (a % b < 0);
}

static inline int64_t length_of(Range range)
{
    return max_i64(range.end - range.first, 0);
}

static inline Range overlap(Range a, Range b)
{
    return (Range){max_i64(a.first, b.first), min_i64(a.end, b.end)};
}

static inline Range widened(Range range, int64_t margin)
{
    return (Range){range.first - margin, range.end + margin};
}

static inline Range shifted(Range range, int64_t shift)
{
    return (Range){range.first + shift, range.end + shift};
}

static inline bool holds(Range range, int64_t place)
{
    return place >= range.first && place < range.end;
}

/* How many parts of `size` cover a range, and the one with number `index`. */
static inline uint32_t parts_of(Range range, int64_t size)
{
    return (uint32_t)((length_of(range) + size - 1) / max_i64(size, 1));
}

static inline Range part_of(Range range, int64_t size, int64_t index)
{
    return (Range){range.first + index * size,
                   min_i64(range.first + (index + 1) * size, range.end)};
}
