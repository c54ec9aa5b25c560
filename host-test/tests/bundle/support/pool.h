/* One instance of each plugin, made once for a whole suite: making one takes longer than most tests
 * of a short filter. */
#pragma once

#include "dsp/base/settings.h"
#include "host-test/tests/bundle/support/rig.h"

#define POOL_RATE 8000.0

void pool_serve(TCase* tests);

/* The layout's instance, which has heard nothing and has default controls but for the algorithm.
 * The caller does not free it. */
Instance* pool_start(Layout layout, Algorithm algorithm);
