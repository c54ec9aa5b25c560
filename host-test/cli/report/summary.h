/* What a render did, for people and for programs. */
#pragma once

#include "host-test/cli/files/sink.h"
#include "host-test/cli/files/take.h"
#include "host-test/cli/report/levels.h"
#include "host-test/host/instance.h"

typedef struct {
    const Take* take;
    const Sink* out;
    const Instance* instance;
    const Levels* levels;
    const Warnings* warnings;
} Summary;

void summary_print(const Summary* summary);
bool summary_print_json(const Summary* summary, Error* error);
