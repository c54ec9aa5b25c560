/* Finds the moment at which a path became another. */
#pragma once

#include "dsp/offline/hindsight/response.h"

/* Looks for the likeliest change within `frames`, to a few tenths of a second. If two responses
 * explain them clearly better than the one, it returns the frame at which `response` now ends and
 * `later` begins; otherwise 0. The estimate and the weights are kept up to date. A
 * moment is tried from a mean score of `suspect` on, where chance gives under 1. */
int64_t change_find(const Problem* problem, Response* response, Response* later, Range frames,
                    double suspect);
