/* Each test is a forked process, and a short one spends most of its time in planning transforms and
 * reading Turtle. This does that once, in the parent. */
#pragma once

#include <check.h>

/* It keeps the plugin's library loaded, so it is not for a suite that tests the unloading. */
void warm_serve(TCase* tests);
