/* Bars that are drawn only on a terminal. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char* label;
    double rate;    /* Hz */
    uint64_t total; /* frames, or 0 if that is not known */
    bool shown;
    double begun_s, next_s; /* on the monotonic clock: when it began, and when to draw again */
} ProgressBar;

/* On standard error, if that is a terminal and `quiet` is false. */
ProgressBar progress_begin(const char* label, double rate, uint64_t total, bool quiet);
void progress_update(ProgressBar* progress, uint64_t frames);
void progress_end(const ProgressBar* progress);

/* progress_update() by the share of the total, as the core's Progress calls it. Always true. */
bool progress_report(void* progress, double done);

typedef struct {
    char text[32];
} ClockTime;

/* Such as 0:07, 12:30 or 1:02:03. */
ClockTime clock_time(double seconds);

/* Whether `descriptor` is this program's terminal, with another program in the foreground. */
bool terminal_is_taken(int descriptor);

/* Whether it is a terminal that can move its cursor, and is not taken. */
bool terminal_is_ours(int descriptor);

int terminal_columns(int descriptor);

/* Fills `bar`, of `size` bytes, with a gauge that stands at `share` of its length. */
void terminal_bar(char* bar, uint32_t size, double share);
