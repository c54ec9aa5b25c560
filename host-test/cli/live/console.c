#include "host-test/cli/live/console.h"

#include "host-test/cli/live/typed.h"
#include "host-test/cli/readings.h"
#include "host-test/cli/report/levels.h"
#include "host-test/cli/text/messages.h"
#include "host-test/cli/text/terminal.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    WAIT_MS = 100,
    METER_SIZE = 192, /* bytes */
};

static const double FLOOR_DB = -99;
static const double FALL_DB = 3;   /* of a shown peak, in each wait */
static const double GAUGE_DB = 50; /* the reduction that fills the gauge */

Console console_begin(Client* client, bool quiet)
{
    return (Console){client, quiet, .levels_db = {FLOOR_DB, FLOOR_DB, FLOOR_DB}};
}

static void follow_peaks(Console* console)
{
    for (Side side = 0; side < SIDE_COUNT; ++side) {
        const double peak = (double)atomic_exchange(&console->client->peaks[side], 0);
        console->levels_db[side] =
            fmax(fmax(decibels(peak * peak), console->levels_db[side] - FALL_DB), FLOOR_DB);
    }
}

static void format_echo_meter(const Console* console, const char* status, char meter[METER_SIZE])
{
    const Client* client = console->client;
    const double reduction = (double)client_get(client, "reduction");
    char gauge[11];
    terminal_bar(gauge, sizeof gauge, reduction / GAUGE_DB);
    snprintf(
        meter, METER_SIZE,
        "%-16s [%s]%5.1f dB  in %3.0f  ref %3.0f  out %3.0f  lag %.1f ms  drift %.0f ppm  xruns %u",
        status, gauge, reduction, console->levels_db[SIDE_PRIMARY],
        console->levels_db[SIDE_REFERENCE], console->levels_db[SIDE_OUT],
        (double)client_get(client, "lag"), (double)client_get(client, "drift"),
        atomic_load(&client->xruns));
}

static void format_plain_meter(const Console* console, const char* status, char meter[METER_SIZE])
{
    const Client* client = console->client;
    float values[MAX_CONTROLS];
    for (uint32_t i = 0; i < MAX_CONTROLS; ++i) {
        values[i] = atomic_load(&client->values[i]);
    }
    const Text readings = readings_format(client->plugin, values);
    snprintf(meter, METER_SIZE, "%-11s  %.100s  in %3.0f  out %3.0f  xruns %u", status,
             readings.bytes, console->levels_db[SIDE_PRIMARY], console->levels_db[SIDE_OUT],
             atomic_load(&client->xruns));
}

static void format_meter(const Console* console, char meter[METER_SIZE])
{
    const Client* client = console->client;
    const ControlPort* status = plugin_control(client->plugin, "status");
    const char* label = status ? control_label(status, client_get(client, "status")) : NULL;
    if (client->plugin->references > 0) {
        format_echo_meter(console, label ? label : "", meter);
    } else {
        format_plain_meter(console, label ? label : "", meter);
    }
}

/* The terminal goes on editing the line: the cursor only visits the row above, and comes back. */
static void draw_meter(Console* console)
{
    char meter[METER_SIZE];
    format_meter(console, meter);
    if (!console->prompted) {
        fputs("\n> ", stdout);
        console->prompted = true;
    }
    printf("\0337\033[A\r%.*s\033[K\0338", terminal_columns(STDOUT_FILENO) - 1, meter);
}

static void end_line(Console* console)
{
    Error error;
    Typed typed = TYPED_REFUSED;
    if (console->length > MAX_LINE) {
        error_set(&error, "a line has at most %d bytes", MAX_LINE);
    } else if (memchr(console->line, '\0', console->length)) {
        error_set(&error, "a line holds a zero byte: commands are UTF-8 text, not UTF-16");
    } else {
        console->line[console->length] = '\0';
        typed = typed_obey(console->client, console->line, &error);
    }
    if (typed == TYPED_REFUSED) {
        error_print(&error);
    } else if (typed == TYPED_METER) {
        char meter[METER_SIZE];
        format_meter(console, meter);
        puts(meter);
    }
    console->quit = typed == TYPED_QUIT;
    console->prompted = false;
    console->length = 0;
}

static void read_input(Console* console)
{
    char bytes[MAX_LINE];
    const ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count && !console->quit; ++i) {
        if (bytes[i] == '\n' || bytes[i] == '\r') {
            end_line(console);
        } else if (console->length++ < MAX_LINE) {
            console->line[console->length - 1] = bytes[i];
        }
    }
    console->input_ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    if (console->input_ended && console->length > 0) {
        end_line(console);
    }
}

void console_serve(Console* console)
{
    follow_peaks(console);
    if (!console->quiet && terminal_is_ours(STDOUT_FILENO)) {
        draw_meter(console);
    } else {
        console->prompted = false;
    }
    fflush(stdout);

    /* Reading a terminal from the background would stop the program, and its audio with it. */
    const bool listening = !console->input_ended && !terminal_is_taken(STDIN_FILENO);
    struct pollfd input = {listening ? STDIN_FILENO : -1, POLLIN, 0};
    if (poll(&input, 1, WAIT_MS) > 0 && !terminal_is_taken(STDIN_FILENO)) {
        read_input(console);
    }
}

void console_end(const Console* console)
{
    if (console->prompted) {
        fputs("\r\033[K", stdout);
    }
}
