/* What the command line and the files' time stamps tell the work in hindsight. */
#pragma once

#include "dsp/offline/clean.h"
#include "host-test/cli/files/take.h"

/* Takes --offset, --threads and --set. The rate is left at 0. */
bool clean_options_parse(const Options* options, CleanOptions* parsed, Error* error);

/* Without --offset, hints at the one that time stamps give. `skipped_s` of the primary's file come
 * before the recording that is cleaned. */
void clean_options_hint(CleanOptions* options, const Take* take, double skipped_s);
