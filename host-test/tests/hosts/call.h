/* A call for the hosts that run in real time, whose recordings begin at some unknown moment. */
#pragma once

#include "host-test/tests/bundle/support/scene.h"

/* The far end talks, and its echo comes back late. Then the near end answers. */
Scene call_scene(uint32_t references);

/* Finds the answer in `recording`, and by that fills in the scene's output. */
void align_call(Scene scene, Signal recording);

/* The same. The answer must be whole, and the echo before it gone. */
void assert_clean_call(Scene scene, Signal recording);
