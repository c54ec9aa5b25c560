/* The commands that are typed while the client runs. */
#pragma once

#include "host-test/cli/live/client.h"

typedef enum {
    TYPED_DONE,
    TYPED_REFUSED,
    TYPED_METER, /* the caller prints the meter */
    TYPED_QUIT,
} Typed;

/* Carries out one line, which it alters, and answers on standard output. It uses only the client's
 * plugin and values, so it needs no server. */
Typed typed_obey(Client* client, char* line, Error* error);
