/* The library's live jobs, at a rate that keeps the tests quick. What goes wrong fails the test. */
#pragma once

#include "host-test/tests/bundle/support/scene.h"
#include "host-test/tests/support/suite.h"
#include "plugin/lib/quell.h"

#define RATE 8000.0

#define assert_gives(call, error) ck_assert_str_eq(quell_error_name(call), quell_error_name(error))
#define assert_ok(call) assert_gives(call, QUELL_OK)

/* An echo job for the layout, with an order that just holds the rooms of room_scene(). */
Quell* small_echo(Layout layout);

double value_of(const Quell* quell, const char* name);

/* Processes the scene between two times, in one call. */
void process(Quell* quell, const Scene* scene, double from, double to);

/* The channels as interleaved 16-bit frames, which last as long as a signal. The channels are
 * rounded to them. */
int16_t* quantize(const Signal channels[], uint32_t count);
