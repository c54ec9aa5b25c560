/* The plugin as the command line asks for it, and its path, which travels as LV2 state. */
#pragma once

#include "dsp/fir/path.h"
#include "host-test/cli/options.h"
#include "host-test/host/instance.h"

/* Not yet active, with the controls and the --load-path of `options`. */
Instance* hosting_start(const Plugin* plugin, double rate, const Options* options, Error* error);

/* The channel counts of an echo or feedback plugin's path. The next two take no other plugin. */
Layout hosting_path_layout(const Plugin* plugin, double rate);

/* Deactivates the instance, which then has its newest path to give. The taps are in `arena`. */
bool hosting_get_path(Instance* instance, Arena* arena, Path* path, Error* error);

/* The instance cancels with it once it is activated. */
bool hosting_set_path(Instance* instance, const Path* path, Error* error);

/* The values of the controls that set the filter's length. */
typedef struct {
    float order;
    bool scale;
} Length;

/* For at least `taps` at `rate`, or as many as there can be. It scales only where it must. */
Length hosting_length(double taps, double rate);

/* A control's value by name, such as that of `status`. Empty if it has none. */
const char* hosting_label(const Instance* instance, const char* symbol);
