/* The parts that the commands' JSON has in common. docs/using/files.md lists the keys. */
#pragma once

#include "host-test/cli/files/take.h"
#include "host-test/host/plugin.h"

#include <jansson.h>

/* A string, whatever bytes `text` has. */
json_t* to_json_text(const char* text);

/* An integer if it is whole, and null if it is not finite. */
json_t* to_json_number(double value);

/* By symbol: those of `values` that are not NaN, of the outputs or else of the inputs. */
json_t* to_json_values(const Plugin* plugin, const float values[MAX_CONTROLS], bool outputs);

/* A file, its rate, and `count` of its picks. */
json_t* to_json_input(const Source* source, uint32_t first_pick, uint32_t count);

json_t* to_json_warnings(const Warnings* warnings);

/* An object that says what was read and written, and what was wrong with it. */
json_t* to_json_take(const Take* take, const char* output, const Warnings* warnings);

/* Prints `object` on standard output, with the program's version, and frees it. */
bool print_json(json_t* object, Error* error);
