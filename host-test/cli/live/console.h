/* The terminal while the client runs: a meter, and below it the line that is being typed. */
#pragma once

#include "host-test/cli/live/client.h"

enum {
    MAX_LINE = 256 /* bytes */
};

typedef struct {
    Client* client;
    bool quiet;
    bool input_ended; /* the client runs on, as it must for a service */
    bool prompted;    /* the cursor is on a prompt, with a line for the meter above it */
    bool quit;
    char line[MAX_LINE + 1];
    size_t length; /* of the line so far, even beyond MAX_LINE */
    double levels_db[SIDE_COUNT];
} Console;

Console console_begin(Client* client, bool quiet);

/* Draws the meter, then waits a moment for what is typed and obeys it. A signal ends the wait. */
void console_serve(Console* console);

void console_end(const Console* console);
