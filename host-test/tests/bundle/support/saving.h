/* State, saved and restored as a host does. What is refused fails the test. */
#pragma once

#include "host-test/host/state.h"
#include "host-test/tests/bundle/support/rig.h"

/* lilv saved this after version 1 had learned a sparse_scene() at 48 kHz. It must never change. */
#define FIXTURE "host-test/tests/bundle/state-v1.ttl"
static const double FIXTURE_LAG_S = 0.25;

/* Free it with state_clear(). */
State saved(Instance* instance);

void assert_same_state(const State* a, const State* b);

/* A small, active instance that took up `state` before its activation, as in a reopened session. */
Instance* reopened(const Scene* scene, State* state);
