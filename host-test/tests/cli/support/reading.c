#include "host-test/tests/cli/support/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_S = 10
};

/* Low-passed a little, so that lossy codecs keep most of it. A slip of one sample still leaves an
 * error of 3 dB below it. */
Signal begin_with_noise(void)
{
    enter_scratch_folder();
    shell("sox -R -r 16000 -n -b 16 a.wav synth %d noise vol 0.3 sinc -3500", NOISE_S);
    return read_sound("a.wav", 0);
}

static void list_warnings(const Reader* reader, Heard* heard)
{
    static Warnings warnings;
    warnings.count = 0;
    reader_warn(reader, &warnings);
    for (uint32_t i = 0; i < warnings.count; ++i) {
        strcat(strcat(heard->warnings, warnings.items[i].code), " "); // NOLINT: all codes fit
    }
}

Heard hear(const char* name)
{
    static Reader reader;
    Error error;
    ck_assert_msg(reader_open(&reader, name, &error), "%.900s", error.message);
    Heard heard = {.info = reader.audio.info};
    const size_t channels = (size_t)heard.info.channels;
    ck_assert_uint_le(channels, COUNT(heard.channels));
    size_t frames = LONGEST_S * (size_t)heard.info.samplerate;
    float* samples = calloc(frames * channels, sizeof *samples);
    ck_assert_msg(reader_read(&reader, samples, &frames, &error), "%.900s", error.message);
    for (size_t c = 0; c < channels; ++c) {
        heard.channels[c] = silence(heard.info.samplerate, LONGEST_S);
        heard.channels[c].frames = frames;
        for (size_t n = 0; n < frames; ++n) {
            heard.channels[c].samples[n] = samples[n * channels + c];
        }
    }
    list_warnings(&reader, &heard);
    free(samples);
    reader_close(&reader);
    return heard;
}

Heard hear_piped(const char* name)
{
    shell("rm -f pipe; mkfifo pipe");
    const pid_t feeder = spawn("sh -c 'exec cat %s > pipe'", name);
    const Heard heard = hear("pipe");
    stop(feeder);
    return heard;
}

Signal frames_from(Signal signal, size_t first)
{
    ck_assert_uint_lt(first, signal.frames);
    return (Signal){signal.samples + first, signal.frames - first, signal.rate};
}

void assert_holds(Signal whole, size_t at, Signal part)
{
    ck_assert_uint_ge(whole.frames, at + part.frames);
    const double seconds = (double)(part.frames - 1) / part.rate;
    ck_assert_double_gt(above_error_db(part, frames_from(whole, at), part, 0, seconds), 8);
}

void patch_u32(const char* name, long offset, uint32_t number)
{
    FILE* file = fopen(name, "r+b");
    ck_assert(file && fseek(file, offset, SEEK_SET) == 0);
    for (int i = 0; i < 4; ++i) {
        fputc((int)(number >> 8 * i & 0xFF), file);
    }
    fclose(file);
}
