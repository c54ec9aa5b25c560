/* Running `quell`, which make puts on the path, in a scratch folder. */
#pragma once

#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/rig.h"

#include <jansson.h>
#include <sndfile.h>

#define RATE 16000.0

/* Room enough for the echoes of room_scene() at RATE. */
#define SMALL "--order 1024"

/* The files that write_scene() leaves. */
#define INPUTS "mic.wav ref.wav"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

void write_scene(const Scene* scene);

/* Enters a scratch folder, and writes a scene of white noise and its echo there. */
Scene begin_with_echo(Layout layout, double seconds);

/* Runs `quell render ARGUMENTS -o out.wav`, and reads that into the scene's outputs. */
void render_into(Scene* scene, const char* arguments);

/* What `quell ARGUMENTS --json` prints. It lasts until the next call. */
json_t* quell_json(const char* arguments);

/* The number under a key, or under two with a dot between them. */
double number_at(const json_t* object, const char* keys);

/* Asserts that the command succeeds with the warning `code` alone, or with none if that is empty.
 * Returns its JSON, as quell_json() does. */
const json_t* assert_warns(const char* arguments, const char* code);

/* Asserts that the shell command fails with one line that has `cause`, and changes no file. */
void assert_refused(const char* command, const char* cause);

void assert_contains(const char* text, const char* part);

SF_INFO sound_info(const char* name);

/* The pixels of a PNG file that are not white, in a band of rows. */
int inked(const char* name, int top, int bottom);

/* Polls a shell condition, and fails the test if it never comes true. */
void wait_until(const char* condition);

/* Waits for a program to end, and returns its wait status. */
int wait_for(pid_t program);
