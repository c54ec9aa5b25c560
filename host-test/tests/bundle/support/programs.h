/* Other programs, and the sound files that are passed to and from them. */
#pragma once

#include "host-test/tests/bundle/support/scene.h"

/* Moves into a new folder, which is removed if the test passes. Commands then find the bundle on
 * $LV2_PATH and in $QUELL_BUNDLE, and the source tree in $SOURCE. The folder is also $HOME. */
void enter_scratch_folder(void);

/* Runs a shell command, and fails the test if it fails. Returns the end of what it printed, which
 * lasts until the next call. */
__attribute__((format(printf, 1, 2))) const char* shell(const char* format, ...);

/* A float WAV file of `count` channels. */
void write_sound(const char* name, const Signal channels[], uint32_t count);

/* The primaries, then the references. */
void write_inputs(const char* name, const Scene* scene);

/* One channel of any sound file. */
Signal read_sound(const char* name, uint32_t channel);
