/* The commands of `quell`. */
#pragma once

#include "host-test/cli/options.h"
#include "host-test/host/bundle.h"

/* These host no plugin, and are given no bundle. */
bool command_clean(const Options* options, Bundle* bundle, Error* error);
bool command_debleed(const Options* options, Bundle* bundle, Error* error);

bool command_render(const Options* options, Bundle* bundle, Error* error);
bool command_fit(const Options* options, Bundle* bundle, Error* error);
bool command_jack(const Options* options, Bundle* bundle, Error* error);
bool command_list(const Options* options, Bundle* bundle, Error* error);
