/* The connections that the command line asks for. */
#pragma once

#include "host-test/cli/live/client.h"

/* The ports of an option go to the client's channels in turn. One --out takes every output, and
 * one --primary feeds both channels of the stereo plugin. */
bool wiring_connect(const Client* client, const Options* options, Error* error);
