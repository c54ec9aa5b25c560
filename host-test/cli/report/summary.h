/* What was done to a take, for people and for programs. */
#pragma once

#include "host-test/cli/files/sink.h"
#include "host-test/cli/files/take.h"
#include "host-test/cli/report/levels.h"
#include "host-test/host/instance.h"

#include <jansson.h>

typedef struct {
    const Take* take;
    const Sink* out;
    const Instance* instance; /* NULL if no plugin did it */
    const Levels* levels;
    const Warnings* warnings;
} Summary;

/* One line: its name, length and format. */
void summary_print_file(const Sink* out);

/* Sets the keys of the levels and the reduction. */
void summary_add_levels(const Levels* levels, json_t* object);

/* These two give what needs no plugin: the files and the levels. */
void summary_print_output(const Sink* out, const Levels* levels);
json_t* summary_to_json(const Summary* summary);

/* The same, with the plugin's URI, controls and readings. */
json_t* summary_to_json_with_plugin(const Summary* summary);

void summary_print(const Summary* summary);
bool summary_print_json(const Summary* summary, Error* error);
