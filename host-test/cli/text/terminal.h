/* Bars that are drawn only on a terminal. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char* label;
    double rate;    /* Hz */
    uint64_t total; /* frames, or 0 if that is not known */
    bool shown;
    double next_s; /* on the monotonic clock: when to draw again */
} Progress;

/* On standard error, if that is a terminal and `quiet` is false. */
Progress progress_begin(const char* label, double rate, uint64_t total, bool quiet);
void progress_update(Progress* progress, uint64_t frames);
void progress_end(const Progress* progress);

/* Whether `descriptor` is this program's terminal, with another program in the foreground. */
bool terminal_is_taken(int descriptor);

/* Whether it is a terminal that can move its cursor, and is not taken. */
bool terminal_is_ours(int descriptor);

int terminal_columns(int descriptor);

/* Fills `bar`, of `size` bytes, with a gauge that stands at `share` of its length. */
void terminal_bar(char* bar, uint32_t size, double share);
