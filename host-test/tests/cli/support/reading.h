/* Reading a file as the command does, but inside the test. */
#pragma once

#include "host-test/cli/decode/reader.h"
#include "host-test/tests/cli/support/command.h"

#define FFMPEG "ffmpeg -v error -nostdin "

#define SECOND ((size_t)RATE) /* frames */

/* The length of the noise that begin_with_noise() writes. */
#define NOISE_S 2
#define NOISE_FRAMES (NOISE_S * SECOND)

typedef struct {
    Signal channels[8];
    SF_INFO info;
    char warnings[128]; /* their codes, each with a space after it */
} Heard;

/* Enters a scratch folder, and writes a.wav there: mono, 16 bits, with a header of 44 bytes. */
Signal begin_with_noise(void);

/* All of a file of up to 10 s. */
Heard hear(const char* name);

/* The same, through a pipe. */
Heard hear_piped(const char* name);

/* Asserts that `whole`, from the frame `at` on, is `part` at the very sample, if not bit for bit.
 */
void assert_holds(Signal whole, size_t at, Signal part);

/* The frames of `signal` from `first` on. */
Signal frames_from(Signal signal, size_t first);

/* Overwrites four bytes of a file with a little-endian number. */
void patch_u32(const char* name, long offset, uint32_t number);
