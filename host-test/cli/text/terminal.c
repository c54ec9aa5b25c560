#include "host-test/cli/text/terminal.h"

#include "dsp/base/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static const double REDRAW_S = 0.1;

/* The pace of a shorter time says little about the rest. */
static const double FIRST_FORECAST_S = 0.5;

bool terminal_is_taken(int descriptor)
{
    const pid_t foreground = tcgetpgrp(descriptor);
    return foreground > 0 && foreground != getpgrp();
}

bool terminal_is_ours(int descriptor)
{
    const char* type = getenv("TERM");
    return isatty(descriptor) && !(type && strcmp(type, "dumb") == 0) &&
           !terminal_is_taken(descriptor);
}

int terminal_columns(int descriptor)
{
    struct winsize size = {0};
    return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void terminal_bar(char* bar, uint32_t size, double share)
{
    const size_t filled = share > 0 ? (size_t)lround(fmin(share, 1) * (size - 1)) : 0;
    memset(bar, '.', size - 1);
    memset(bar, '#', filled);
    bar[size - 1] = '\0';
}

ClockTime clock_time(double seconds)
{
    const int whole = (int)clamp(seconds, 0, INT32_MAX);
    ClockTime time;
    if (whole < 3600) {
        snprintf(time.text, sizeof time.text, "%d:%02d", whole / 60, whole % 60);
    } else {
        snprintf(time.text, sizeof time.text, "%d:%02d:%02d", whole / 3600, whole / 60 % 60,
                 whole % 60);
    }
    return time;
}

static double now_s(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

ProgressBar progress_begin(const char* label, double rate, uint64_t total, bool quiet)
{
    return (ProgressBar){label, rate, total, .shown = !quiet && terminal_is_ours(STDERR_FILENO),
                         .begun_s = now_s()};
}

static void draw(const ProgressBar* progress, uint64_t frames, double spent_s)
{
    char line[128];
    if (progress->total == 0) {
        snprintf(line, sizeof line, "%s %s", progress->label,
                 clock_time((double)frames / progress->rate).text);
    } else {
        const double share = clamp((double)frames / (double)progress->total, 0, 1);
        char bar[41];
        terminal_bar(bar, sizeof bar, share);
        const int used =
            snprintf(line, sizeof line, "%-8s [%s] %3.0f%%", progress->label, bar, 100 * share);
        if (spent_s >= FIRST_FORECAST_S && share > 0) {
            snprintf(line + used, sizeof line - (size_t)used, ", %s left",
                     clock_time(ceil(spent_s * (1 - share) / share)).text);
        }
    }
    fprintf(stderr, "\r%.*s\033[K", terminal_columns(STDERR_FILENO) - 1, line);
}

void progress_update(ProgressBar* progress, uint64_t frames)
{
    if (progress->shown && now_s() >= progress->next_s) {
        draw(progress, frames, now_s() - progress->begun_s);
        progress->next_s = now_s() + REDRAW_S;
    }
}

bool progress_report(void* progress, double done)
{
    ProgressBar* bar = progress;
    progress_update(bar, (uint64_t)(clamp(done, 0, 1) * (double)bar->total));
    return true;
}

void progress_end(const ProgressBar* progress)
{
    if (progress->shown) {
        fputs("\r\033[K", stderr);
    }
}
