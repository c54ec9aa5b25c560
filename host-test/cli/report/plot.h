/* The picture of a render: levels and reduction over time, spectra, and the learned path. */
#pragma once

#include "dsp/fir/path.h"
#include "host-test/cli/files/outputs.h"
#include "host-test/cli/report/survey.h"

/* Writes a PNG. The survey has its spectra. `file` is the primary's name. */
bool plot_path(Output* output, const char* file, const Survey* survey, const Path* path,
               Error* error);

/* For a plugin without a reference: the spectrum of what was removed, in place of the path. */
bool plot_removed(Output* output, const char* file, const Survey* survey, Error* error);
