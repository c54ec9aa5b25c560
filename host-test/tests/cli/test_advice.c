/* A poor result gets a warning, and doing exactly what the warning says gives a good one. */
#include "dsp/base/settings.h"
#include "host-test/tests/cli/support/command.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RENDER "render " INPUTS " -o out.wav " SMALL
#define FIT "fit " INPUTS " -o path.wav " SMALL
#define UNALIGNED RENDER " --set align=off"

/* These move one file later, and keep both as long. */
#define LATE(file, other, s)                                                                       \
    "sox " file " a.wav pad " s "; sox " other " b.wav pad 0 " s "; mv a.wav " file                \
    "; mv b.wav " other
#define LATE_ECHO(s) LATE("mic.wav", "ref.wav", s)
#define LATE_REFERENCE(s) LATE("ref.wav", "mic.wav", s)

enum {
    ARGUMENTS_SIZE = 256 /* bytes */
};

/* Runs the command, which must give the warning `code` or none, and returns how much it removes. */
static double depth_db(const char* arguments, const char* code)
{
    const json_t* result = assert_warns(arguments, code);
    return number_at(result, strncmp(arguments, "fit", 3) ? "best_second_db" : "reduction_db");
}

/* Does what the warning in result.json says, to the files or to `arguments`. */
static void follow_advice(char arguments[ARGUMENTS_SIZE])
{
    const char* message = shell("sed -n 's/.*\"message\": \"\\(.*\\)\"/\\1/p' result.json");
    if (strstr(message, " use 'quell clean'")) {
        snprintf(arguments, ARGUMENTS_SIZE, "clean " INPUTS " -o out.wav");
        return;
    }
    const char* add = strstr(message, " add ");
    const char* cut = strstr(message, " cut ");
    const char* put = strstr(message, " put ");
    ck_assert_msg(add || cut || put, "no advice in: %s", message);
    if (add) {
        const size_t used = strlen(arguments);
        snprintf(arguments + used, ARGUMENTS_SIZE - used, "%.*s", (int)strcspn(add + 4, "\n"),
                 add + 4);
    } else {
        const double seconds = strtod((cut ? cut : put) + 4, NULL);
        shell("sox ref.wav a.wav %s %f pad 0 6; mv a.wav ref.wav", cut ? "trim" : "pad", seconds);
    }
}

static void assert_advice_gains(const char* first_arguments, const char* code, double gain_db)
{
    char arguments[ARGUMENTS_SIZE];
    snprintf(arguments, sizeof arguments, "%s", first_arguments);
    const double before = depth_db(arguments, code);
    follow_advice(arguments);
    const double after = depth_db(arguments, "");
    ck_assert_msg(after > fmax(before, 0) + gain_db, "%.1f dB, then %.1f dB from %s", before, after,
                  arguments);
}

static const struct {
    const char *set_up, *arguments, *code;
} MISTAKES[] = {
    {LATE_REFERENCE("0.02"), RENDER, "swapped"},
    {LATE_REFERENCE("0.05"), RENDER, "swapped"},
    {LATE_REFERENCE("0.145"), RENDER, "swapped"},
    {LATE_REFERENCE("0.145"), RENDER " --set lookahead=50", "swapped"},
    {LATE_REFERENCE("0.02"), UNALIGNED " --set delay=100", "swapped"},
    {LATE_REFERENCE("0.02"), FIT, "swapped"},
    {LATE_REFERENCE("5"), RENDER, "out-of-reach"},
    {LATE_ECHO("5"), RENDER, "out-of-reach"},
    {"sox ref.wav a.wav pad 25; mv a.wav ref.wav; sox -R -n -r 16000 a.wav synth 25 noise gain -30 "
     "pad 0 3; sox -m ref.wav a.wav b.wav; mv b.wav ref.wav",
     RENDER, "nothing-removed"},
    {LATE_ECHO("0.3"), UNALIGNED, "out-of-reach"},
    {LATE_ECHO("0.3"), UNALIGNED " --set lookahead=40", "out-of-reach"},
    {LATE_ECHO("1.5"), UNALIGNED, "out-of-reach"},
    {":", UNALIGNED " --set delay=200", "out-of-reach"},
    {LATE_ECHO("0.3"), FIT, "out-of-reach"},
    {LATE_ECHO("1.5"), FIT, "out-of-reach"},
    {":", RENDER " --set adapt=off", "nothing-removed"},
    {":", RENDER " --set enabled=off", "nothing-removed"},
    {":", RENDER " --set order=200", "too-short"},
    {":", RENDER " --set order=600 --set scale=on", "too-short"},
    {":", RENDER " --algorithm rls", "too-short"},
    {":", UNALIGNED " --algorithm lms --set step=1 --set protect=off", "louder"},
};

START_TEST(the_advice_works)
{
    begin_with_echo(variant(MONO, RATE), 3);
    shell("%s", MISTAKES[_i].set_up);
    assert_advice_gains(MISTAKES[_i].arguments, MISTAKES[_i].code, 15);
}
END_TEST

START_TEST(the_delay_that_it_names_suits_a_filter_of_a_few_taps)
{
    enter_scratch_folder();
    const Signal x = white_noise(RATE, 2, 1);
    const Scene scene = mono_scene(x, delayed(x, 0.1003), scaled(white_noise(RATE, 2, 2), -50));
    write_scene(&scene);
    assert_advice_gains("render " INPUTS " -o out.wav --preset textbook-rls --order 16",
                        "out-of-reach", 30);
}
END_TEST

/* The late reflection is further off than `order` alone can reach at this rate. After 250 m of air
 * it has no treble. */
START_TEST(the_length_that_it_names_suits_a_high_rate)
{
    enter_scratch_folder();
    const Signal x = white_noise(RATE, 5, 1);
    const Scene scene = mono_scene(x, delayed(x, 0.005), scaled(white_noise(RATE, 5, 2), -60));
    write_scene(&scene);
    shell("sox ref.wav far.wav sinc -2500 pad 0.72 trim 0 5; "
          "sox -m -v 1 mic.wav -v 0.9 far.wav a.wav && mv a.wav mic.wav");
    shell("for f in " INPUTS "; do sox $f -r 96000 a.wav && mv a.wav $f; done");
    assert_advice_gains("render " INPUTS " -o out.wav", "too-short", 6);
}
END_TEST

/* The filter does remove the chord that the two share, as it does the held notes of any music. */
START_TEST(cancelling_next_to_nothing_is_no_success)
{
    enter_scratch_folder();
    Signal chord = silence(RATE, 4);
    for (int harmonic = 2; harmonic <= 5; ++harmonic) {
        chord = mixed(chord, scaled(sine(RATE, 4, 110 * harmonic), -6));
    }
    const Scene scene = mono_scene(chord, scaled(chord, -9), white_noise(RATE, 4, 2));
    write_scene(&scene);
    const json_t* result = assert_warns(RENDER, "nothing-removed");
    ck_assert_double_eq(number_at(result, "readings.status"), STATUS_CANCELLING);
}
END_TEST

START_TEST(removing_a_faint_echo_under_a_steady_sound_is_one)
{
    enter_scratch_folder();
    const Signal x = white_noise(RATE, 4, 1);
    Scene scene = mono_scene(x, scaled(delayed(x, 0.01), -10), white_noise(RATE, 4, 2));
    write_scene(&scene);
    ck_assert_double_lt(depth_db(RENDER, ""), 1);
    scene.out[0] = read_sound("out.wav", 0);
    ck_assert_double_gt(removed_db(&scene, 3, 4), 3);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, the_advice_works, 0, COUNT(MISTAKES));
    tcase_add_test(tests, the_delay_that_it_names_suits_a_filter_of_a_few_taps);
    tcase_add_test(tests, the_length_that_it_names_suits_a_high_rate);
    tcase_add_test(tests, cancelling_next_to_nothing_is_no_success);
    tcase_add_test(tests, removing_a_faint_echo_under_a_steady_sound_is_one);
    return "advice";
}
