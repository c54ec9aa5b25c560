#include "host-test/cli/text/terminal.h"

#include "dsp/base/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static const double REDRAW_S = 0.1;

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

Progress progress_begin(const char* label, double rate, uint64_t total, bool quiet)
{
    return (Progress){label, rate, total, .shown = !quiet && terminal_is_ours(STDERR_FILENO)};
}

static void draw(const Progress* progress, uint64_t frames)
{
    char line[128];
    const long seconds = lround((double)frames / progress->rate);
    const int used =
        snprintf(line, sizeof line, "%s %ld:%02ld", progress->label, seconds / 60, seconds % 60);
    if (progress->total > 0) {
        const double share = clamp((double)frames / (double)progress->total, 0, 1);
        char bar[41];
        terminal_bar(bar, sizeof bar, share);
        snprintf(line + used, sizeof line - (size_t)used, " [%s] %3.0f%%", bar, 100 * share);
    }
    fprintf(stderr, "\r%.*s\033[K", terminal_columns(STDERR_FILENO) - 1, line);
}

void progress_update(Progress* progress, uint64_t frames)
{
    struct timespec now;
    if (progress->shown && clock_gettime(CLOCK_MONOTONIC, &now) == 0) {
        const double now_s = (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
        if (now_s >= progress->next_s) {
            draw(progress, frames);
            progress->next_s = now_s + REDRAW_S;
        }
    }
}

void progress_end(const Progress* progress)
{
    if (progress->shown) {
        fputs("\r\033[K", stderr);
    }
}
