/* Other programs, and the sound files that are passed to and from them. */
#pragma once

#include "host-test/tests/bundle/support/scene.h"

#include <sys/types.h>

/* Moves into a new folder, which is removed if the test passes. Commands then find the bundle on
 * $LV2_PATH and in $QUELL_BUNDLE, and the source tree in $SOURCE. They see neither the user's
 * settings nor the user's JACK server. */
void enter_scratch_folder(void);

/* Runs a shell command, and fails the test if it fails. Returns the end of what it printed, which
 * lasts until the next call. */
__attribute__((format(printf, 1, 2))) const char* shell(const char* format, ...);

/* Starts one program, with its output discarded. It does not outlive the test. */
__attribute__((format(printf, 1, 2))) pid_t spawn(const char* format, ...);

/* Asks it to end, and waits until it has. */
void stop(pid_t program);

/* A float WAV file of `count` channels. */
void write_sound(const char* name, const Signal channels[], uint32_t count);

/* The primaries, then the references. */
void write_inputs(const char* name, const Scene* scene);

/* One channel of any sound file. */
Signal read_sound(const char* name, uint32_t channel);
