/* The way from a loudspeaker back to a microphone. */
#pragma once

#include "host-test/tests/support/signals.h"

/* An impulse response that rings for 0.25 s. Its largest gain at any frequency is 1, so a loop
 * through it begins to howl at 0 dB or a little above. */
Signal stage_room(double rate);
