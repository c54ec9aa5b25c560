/* `quell clean` on audio files: what it is given, what it writes and what it says. */
#include "host-test/tests/cli/support/command.h"

#include <math.h>
#include <string.h>

#define CLEAN "clean " INPUTS " -o out.wav"

static const double LOW_RATE = 8000;

static double out_db(Scene* scene, double from, double to)
{
    scene->out[0] = read_sound("out.wav", 0);
    ck_assert_uint_eq(scene->out[0].frames, scene->primary[0].frames);
    return removed_db(scene, from, to);
}

START_TEST(it_finds_a_reference_of_another_rate_that_starts_first)
{
    Scene scene = begin_with_echo(variant(MONO, LOW_RATE), 4);
    shell("sox -R -n -r 8000 a.wav synth 2.5 noise gain -20; sox a.wav ref.wav b.wav; "
          "sox b.wav -b 24 ref.flac rate -v -b 99.7 11025");
    const json_t* result =
        assert_warns("clean mic.wav ref.flac -o out.wav --removed gone.wav --plot plot.png", "");
    ck_assert_double_eq_tol(number_at(result, "offset_s"), 2.5, 0.05);
    ck_assert_double_eq_tol(number_at(result, "speed"), 1, 1e-4);
    ck_assert_uint_eq(json_array_size(json_object_get(result, "passages")), 1);
    ck_assert_double_gt(out_db(&scene, 0, 4), 15);
    const Signal sum = mixed(scene.out[0], read_sound("gone.wav", 0));
    ck_assert_double_gt(above_error_db(scene.primary[0], sum, scene.primary[0], 0, 4), 100);
    ck_assert_int_gt(inked("plot.png", 610, 760), 1000);
}
END_TEST

START_TEST(where_the_reference_is_absent_the_bits_stay)
{
    begin_with_echo(variant(MONO, LOW_RATE), 4);
    shell("sox -R -n -r 8000 a.wav synth 3 pinknoise gain -20; sox a.wav mic.wav -b 16 in.wav");
    assert_contains(shell("quell clean in.wav ref.wav -o out.wav"), "3.0 s into the recording");
    ck_assert_int_eq(sound_info("out.wav").format, sound_info("in.wav").format);
    assert_same_signal(excerpt(read_sound("out.wav", 0), 0, 2),
                       excerpt(read_sound("in.wav", 0), 0, 2));
}
END_TEST

static const struct {
    const char *set_up, *arguments, *code;
} FAILURES[] = {
    {"sox -R -n -r 8000 ref.wav synth 3 noise gain -20", CLEAN, "no-match"},
    {"sox mic.wav ref.wav vol 0", CLEAN " --plot plot.png", "silent-reference"},
    {"sox -D ref.wav mic.wav vol 0", CLEAN, "silent-primary"},
    {"sox ref.wav mic.wav trim 0 1s", CLEAN " --plot plot.png", "too-brief"},
    {":", CLEAN " --offset -60", "no-overlap"},
};

START_TEST(finding_nothing_changes_nothing_and_says_why)
{
    begin_with_echo(variant(MONO, LOW_RATE), 3);
    shell("%s", FAILURES[_i].set_up);
    const json_t* result = assert_warns(FAILURES[_i].arguments, FAILURES[_i].code);
    ck_assert(json_is_false(json_object_get(result, "found")));
    ck_assert(json_is_null(json_object_get(result, "offset_s")));
    assert_same_signal(read_sound("out.wav", 0), read_sound("mic.wav", 0));
}
END_TEST

/* Eight references with one primary, and then one with eight. Each has a level of its own. */
START_TEST(it_takes_eight_channels)
{
    enter_scratch_folder();
    const uint32_t reference_count = _i ? 1 : 8;
    const uint32_t primary_count = _i ? 8 : 1;
    Signal references[8];
    Signal primaries[8];
    Signal echo = scaled(white_noise(LOW_RATE, 2, 20), -40);
    for (uint32_t c = 0; c < reference_count; ++c) {
        references[c] = white_noise(LOW_RATE, 2, c + 1);
        echo = mixed(echo, delayed(references[c], 0.01));
    }
    for (uint32_t c = 0; c < primary_count; ++c) {
        primaries[c] = scaled(echo, -(double)c);
    }
    write_sound("ref.wav", references, reference_count);
    write_sound("mic.wav", primaries, primary_count);
    assert_warns(CLEAN " --removed gone.wav", "");
    for (uint32_t c = 0; c < primary_count; ++c) {
        ck_assert_double_gt(
            above_error_db(primaries[c], read_sound("gone.wav", c), primaries[c], 0, 2), 20);
    }
}
END_TEST

static void write_stamped(const char* name, Signal signal, double stamp_s)
{
    SF_INFO info = {
        .samplerate = (int)signal.rate, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SNDFILE* file = sf_open(name, SFM_WRITE, &info);
    SF_BROADCAST_INFO header = {.time_reference_low = (uint32_t)(stamp_s * signal.rate)};
    ck_assert(sf_command(file, SFC_SET_BROADCAST_INFO, &header, sizeof header));
    sf_writef_float(file, signal.samples, (sf_count_t)signal.frames);
    sf_close(file);
}

/* The reference is one bar four times over, and begins just before midnight. The primary begins
 * within the bar, so that no repeat matches better for what comes before it. */
START_TEST(time_stamps_choose_among_repeats_and_the_offset_overrides_them)
{
    const Scene scene = begin_with_echo(variant(MONO, LOW_RATE), 3);
    shell("sox ref.wav loop.wav repeat 3");
    write_stamped("ref.wav", read_sound("loop.wav", 0), 24 * 3600 - 1);
    write_stamped("mic.wav", excerpt(scene.primary[0], 0.5, 3), 5.7);
    ck_assert_double_eq_tol(number_at(quell_json(CLEAN), "offset_s"), 6.5, 0.05);
    ck_assert_double_eq_tol(number_at(quell_json(CLEAN " --offset 3.6"), "offset_s"), 3.5, 0.05);

    SF_BROADCAST_INFO header = {0};
    SNDFILE* file = sf_open("out.wav", SFM_READ, &(SF_INFO){0});
    ck_assert(sf_command(file, SFC_GET_BROADCAST_INFO, &header, sizeof header));
    ck_assert_uint_eq(header.time_reference_low, 5.7 * LOW_RATE);
    sf_close(file);
}
END_TEST

START_TEST(threads_and_pipes_change_nothing_and_suppress_goes_deeper)
{
    begin_with_echo(variant(MONO, LOW_RATE), 3);
    shell("sox ref.wav mic.wav pad 0.01 gain 14 overdrive 6 gain -14 trim 0 3");
    const double plain_db = number_at(quell_json(CLEAN " --threads 1"), "reduction_db");
    assert_contains(
        shell("TERM=xterm script -qec 'cat mic.wav | quell clean - ref.wav -o three.wav "
              "--threads 3' typescript"),
        "cleaning [");
    assert_same_signal(read_sound("three.wav", 0), read_sound("out.wav", 0));
    ck_assert_double_gt(number_at(quell_json(CLEAN " --set suppress=30"), "reduction_db"),
                        plain_db + 3);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, it_finds_a_reference_of_another_rate_that_starts_first);
    tcase_add_test(tests, where_the_reference_is_absent_the_bits_stay);
    tcase_add_loop_test(tests, finding_nothing_changes_nothing_and_says_why, 0, COUNT(FAILURES));
    tcase_add_loop_test(tests, it_takes_eight_channels, 0, 2);
    tcase_add_test(tests, time_stamps_choose_among_repeats_and_the_offset_overrides_them);
    tcase_add_test(tests, threads_and_pipes_change_nothing_and_suppress_goes_deeper);
    return "clean";
}
