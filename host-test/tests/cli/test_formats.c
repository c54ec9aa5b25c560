/* Sample formats, containers and metadata, on the way in and out. */
#include "host-test/tests/cli/support/command.h"

#include <math.h>

enum {
    FRAMES = 7001
};

/* A silent reference leaves the primary as it is. */
#define UNTOUCHED "quell render -q %s quiet.wav --order 16 -o %s"

static SNDFILE* create(const char* name, int format)
{
    enter_scratch_folder();
    write_sound("quiet.wav", (Signal[]){silence(8000, 1)}, 1);
    SNDFILE* file =
        sf_open(name, SFM_WRITE, &(SF_INFO){.samplerate = RATE, .channels = 1, .format = format});
    ck_assert_msg(file, "%s: %s", name, sf_strerror(NULL));
    return file;
}

/* A sweep over the whole range, both ends included. */
static void fill_and_close(SNDFILE* file)
{
    for (int n = 0; n < FRAMES; ++n) {
        const int sample = (int)fmin(0x1p31 * cos(2 * M_PI * n / 100), INT32_MAX) & ~0xFF;
        ck_assert_int_eq(sf_write_int(file, &sample, 1), 1);
    }
    sf_close(file);
}

static const struct {
    const char *in, *out;
    int format, expected;
} EXACT[] = {
    {"in.wav", "out.wav", SF_FORMAT_WAV | SF_FORMAT_PCM_U8, SF_FORMAT_WAV | SF_FORMAT_PCM_U8},
    {"in.wav", "out.WAV", SF_FORMAT_WAV | SF_FORMAT_PCM_16, SF_FORMAT_WAV | SF_FORMAT_PCM_16},
    {"in.wav", "out.caf", SF_FORMAT_WAV | SF_FORMAT_PCM_32, SF_FORMAT_CAF | SF_FORMAT_PCM_32},
    {"in.wav", "out.wav", SF_FORMAT_WAV | SF_FORMAT_ULAW, SF_FORMAT_WAV | SF_FORMAT_ULAW},
    {"in.wav", "out.wav", SF_FORMAT_RF64 | SF_FORMAT_PCM_24, SF_FORMAT_RF64 | SF_FORMAT_PCM_24},
    {"in.wav", "out.flac", SF_FORMAT_WAV | SF_FORMAT_PCM_32, SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
    {"in.aif", "out", SF_FORMAT_AIFF | SF_FORMAT_PCM_24, SF_FORMAT_AIFF | SF_FORMAT_PCM_24},
    {"in.flac", "out.wav", SF_FORMAT_FLAC | SF_FORMAT_PCM_S8, SF_FORMAT_WAV | SF_FORMAT_PCM_U8},
    {"in.flac", "out.aiff", SF_FORMAT_FLAC | SF_FORMAT_PCM_16, SF_FORMAT_AIFF | SF_FORMAT_PCM_16},
};

START_TEST(untouched_audio_keeps_its_format_and_its_bits)
{
    fill_and_close(create(EXACT[_i].in, EXACT[_i].format));
    shell(UNTOUCHED, EXACT[_i].in, EXACT[_i].out);
    const SF_INFO info = sound_info(EXACT[_i].out);
    ck_assert_int_eq(info.format, EXACT[_i].expected);
    ck_assert_int_eq(info.samplerate, RATE);
    ck_assert_int_eq(info.frames, FRAMES);
    assert_same_signal(read_sound(EXACT[_i].out, 0), read_sound(EXACT[_i].in, 0));
}
END_TEST

START_TEST(lossy_formats_keep_length_and_timing)
{
    static const char* const names[] = {"lossy.mp3", "lossy.ogg", "lossy.opus"};
    sf_close(create("in.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT));
    const Signal speech = voice(RATE, 1, 1);
    write_sound("in.wav", &speech, 1);
    shell(UNTOUCHED, "in.wav", names[_i]);
    shell(UNTOUCHED, names[_i], "back.wav");
    const Signal back = read_sound("back.wav", 0);
    ck_assert_uint_eq(back.frames, speech.frames);
    ck_assert_double_gt(above_error_db(speech, back, speech, 0, 1), 8);
}
END_TEST

START_TEST(an_output_is_resampled_if_its_format_lacks_the_rate)
{
    static const struct {
        const char* name;
        int given, written;
    } cases[] = {{"out.opus", 44100, 48000},
                 {"out.mp3", 20000, 22050},
                 {"out.mp3", 96000, 48000},
                 {"out.flac", 88201, 88210}};
    sf_close(create("in.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT));
    write_sound("in.wav", (Signal[]){sine(cases[_i].given, 1, 997)}, 1);
    assert_contains(shell(UNTOUCHED, "in.wav", cases[_i].name), "its format lacks the primary's");
    const Signal expected = sine(cases[_i].written, 1, 997);
    const Signal back = read_sound(cases[_i].name, 0);
    ck_assert(back.rate == expected.rate && back.frames == expected.frames);
    ck_assert_double_gt(above_error_db(expected, back, expected, 0, 1), 20);
}
END_TEST

START_TEST(a_broadcast_wave_keeps_its_time_stamp_and_tags)
{
    SNDFILE* file = create("in.wav", (_i ? SF_FORMAT_RF64 : SF_FORMAT_WAV) | SF_FORMAT_PCM_24);
    SF_BROADCAST_INFO header = {"scene 4", .time_reference_low = 0x89ABCDEF,
                                .time_reference_high = 1};
    ck_assert(sf_command(file, SFC_SET_BROADCAST_INFO, &header, sizeof header));
    sf_set_string(file, SF_STR_TITLE, "Take 2");
    fill_and_close(file);
    shell(UNTOUCHED, "in.wav", "out.wav");

    header = (SF_BROADCAST_INFO){0};
    file = sf_open("out.wav", SFM_READ, &(SF_INFO){0});
    ck_assert(sf_command(file, SFC_GET_BROADCAST_INFO, &header, sizeof header));
    ck_assert(header.time_reference_low == 0x89ABCDEF && header.time_reference_high == 1);
    ck_assert_str_eq(header.description, "scene 4");
    ck_assert_pstr_eq(sf_get_string(file, SF_STR_TITLE), "Take 2");
    sf_close(file);
    assert_contains(shell(UNTOUCHED, "in.wav", "out.flac"), "time stamp");
}
END_TEST

START_TEST(integers_clip_and_say_so_while_floats_hold_the_peaks)
{
    sf_close(create("in.wav", SF_FORMAT_WAV | SF_FORMAT_FLOAT));
    const Signal loud = silence(RATE, 0.01);
    loud.samples[0] = 2;
    loud.samples[1] = -1.5F;
    loud.samples[2] = 0.5F;
    write_sound("in.wav", &loud, 1);
    assert_contains(shell(UNTOUCHED, "in.wav", "out.flac"),
                    "clipped 2 samples in 'out.flac', which would have peaked at +6.0 dBFS");
    const float* clipped = read_sound("out.flac", 0).samples;
    ck_assert(clipped[0] > 0.9999F && clipped[1] == -1 && clipped[2] == 0.5F);

    shell(UNTOUCHED, "in.wav", "out.wav");
    assert_same_signal(read_sound("out.wav", 0), loud);
}
END_TEST

START_TEST(a_file_that_is_cut_short_is_cleaned_with_a_warning)
{
    static const int containers[] = {SF_FORMAT_WAV, SF_FORMAT_RF64, SF_FORMAT_AIFF};
    fill_and_close(create("in", containers[_i] | SF_FORMAT_PCM_16));
    shell("! " UNTOUCHED " 2>&1 | grep header", "in", "out");
    shell("truncate -s 8000 in");
    assert_contains(shell(UNTOUCHED, "in", "out"), "ends at 0.2 s, before its header");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, untouched_audio_keeps_its_format_and_its_bits, 0, COUNT(EXACT));
    tcase_add_loop_test(tests, lossy_formats_keep_length_and_timing, 0, 3);
    tcase_add_loop_test(tests, an_output_is_resampled_if_its_format_lacks_the_rate, 0, 4);
    tcase_add_loop_test(tests, a_broadcast_wave_keeps_its_time_stamp_and_tags, 0, 2);
    tcase_add_test(tests, integers_clip_and_say_so_while_floats_hold_the_peaks);
    tcase_add_loop_test(tests, a_file_that_is_cut_short_is_cleaned_with_a_warning, 0, 3);
    return "file formats";
}
