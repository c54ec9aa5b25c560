/* State, saved and restored as a host does. What is refused fails the test. */
#pragma once

#include "host-test/host/state.h"
#include "host-test/tests/bundle/support/rig.h"

/* Free it with state_clear(). */
State saved(Instance* instance);

void assert_same_state(const State* a, const State* b);

/* A small, active instance that took up `state` before its activation, as in a reopened session. */
Instance* reopened(Layout layout, State* state);
