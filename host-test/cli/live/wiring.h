/* The connections that the command line asks for. */
#pragma once

#include "host-test/cli/live/client.h"

/* The channel counts: those of --plugin, or else as many as there are ports to connect. */
bool wiring_choose_layout(const Options* options, Layout* layout, Error* error);

/* The ports of an option go to the client's channels in turn. One --primary feeds every primary
 * channel, and one --out takes every output. */
bool wiring_connect(const Client* client, const Options* options, Error* error);
