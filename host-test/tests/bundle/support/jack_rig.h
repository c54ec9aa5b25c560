/* A private JACK server on the dummy driver, and a client that plays scenes through other clients.
 */
#pragma once

#include "host-test/tests/bundle/support/scene.h"

#include <jack/jack.h>
#include <sys/types.h>

typedef struct {
    pid_t server;
    jack_client_t* client;
} JackRig;

/* Enters a scratch folder. Programs that are started afterwards find this server, and no other. */
JackRig jack_rig_start(double rate);
void jack_rig_stop(JackRig rig);

/* Waits for the client `name` to show the plugin's audio ports. Then it plays the scene into them,
 * faster than real time, and fills in the scene's outputs. */
void jack_rig_play(JackRig rig, const char* name, const Scene* scene);
