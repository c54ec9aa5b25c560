/* Outputs that take their inputs' names, in a folder. */
#pragma once

#include "host-test/cli/files/outputs.h"
#include "host-test/cli/files/source.h"

/* The name of the source's output, where the user has `given` one for all. With several inputs that
 * is a folder, which is made if need be. With one it may be the file itself. */
bool folder_place(const char* given, const Source* source, const Options* options,
                  char name[PATH_MAX], Error* error);
