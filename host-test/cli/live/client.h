/* The plugin as a JACK client. JACK's threads and the program's share only atomics. */
#pragma once

#include "host-test/cli/options.h"
#include "host-test/host/instance.h"

#include <jack/jack.h>
#include <stdatomic.h>

typedef enum {
    SIDE_PRIMARY,
    SIDE_REFERENCE,
    SIDE_OUT,
    SIDE_COUNT,
} Side;

/* Starts zeroed. */
typedef struct {
    jack_client_t* jack;
    jack_nframes_t rate;
    const Plugin* plugin;
    Instance* instance; /* the audio thread's, from client_start() to client_close() */
    jack_port_t* ports[SIDE_COUNT][MAX_STAGE_CHANNELS];
    uint32_t port_count[SIDE_COUNT];

    _Atomic float values[MAX_CONTROLS]; /* inputs go to the audio thread, and readings come back */
    _Atomic float peaks[SIDE_COUNT];    /* since they were last taken */
    atomic_uint latency;                /* frames, as JACK has been told */
    atomic_uint xruns;
    atomic_bool server_gone, rate_changed;
} Client;

/* Joins the server, which it never starts. */
bool client_open(Client* client, const Options* options, Error* error);

/* Registers the ports and begins to run `instance`, which is at the client's rate. */
bool client_start(Client* client, Instance* instance, Error* error);

/* Call it several times a second: it passes a new latency on to JACK. False once it must stop. */
bool client_tend(Client* client, Error* error);

void client_close(Client* client);

/* NaN if there is no such control. */
float client_get(const Client* client, const char* symbol);

/* Sets every input whose entry is not NaN. A trigger falls back by itself. */
void client_set_all(Client* client, const float values[MAX_CONTROLS]);
