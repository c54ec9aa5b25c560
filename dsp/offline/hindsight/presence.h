/* Whether the inputs are heard in the target at all. */
#pragma once

#include "dsp/offline/hindsight/problem.h"

/* It spoils the estimate and the weights of those frames. */
bool presence_test(const Problem* problem, Range frames);
