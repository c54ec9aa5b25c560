/* What the command tells: summaries, warnings, JSON, plots, lists and help. */
#include "host-test/tests/cli/support/command.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define RENDER "render " INPUTS " -o out.wav " SMALL

START_TEST(the_summary_has_the_levels_of_the_files)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    render_into(&scene, INPUTS " " SMALL);
    const double reduction = above_error_db(scene.primary[0], scene.out[0], silence(RATE, 3), 0, 3);
    const json_t* result = quell_json(RENDER);
    ck_assert_double_eq_tol(number_at(result, "reduction_db"), reduction, 0.01);
    ck_assert_double_eq_tol(number_at(result, "levels_dbfs.reference"), 20 * log10(LEVEL), 0.1);
    ck_assert_double_gt(number_at(result, "best_second_db"), reduction + 10);
    ck_assert_double_eq(number_at(result, "frames"), 3 * RATE);

    char figure[32];
    snprintf(figure, sizeof figure, " %.1f dB overall", reduction);
    assert_contains(shell("quell " RENDER), figure);
    ck_assert_str_eq(shell("quell " RENDER " --quiet"), "");
}
END_TEST

static const struct {
    const char *set_up, *arguments, *code;
} WARNINGS[] = {
    {":", RENDER, ""},
    {":", "render ref.wav mic.wav -o out.wav " SMALL, "swapped"},
    {"sox ref.wav a.wav pad 0.7; mv a.wav ref.wav", RENDER, "swapped"},
    {"sox ref.wav a.wav pad 0.01; mv a.wav ref.wav", RENDER " --set lookahead=12", ""},
    {"sox ref.wav -b 16 mic.wav gain -6", RENDER, "identical"},
    {"sox mic.wav ref.wav vol 0", RENDER, "silent-reference"},
    {"sox ref.wav mic.wav vol 0", RENDER, "silent-primary"},
    {"sox ref.wav a.wav trim 0 2.5; mv a.wav ref.wav", RENDER, "short-reference"},
    {"sox -M " INPUTS " ref.wav a.wav", "render a.wav -o out.wav " SMALL, "channels-guessed"},
    {"sox ref.wav mic.wav pad 0.3", RENDER " --set align=off", "out-of-reach"},
    {"sox ref.wav mic.wav pad 0.3", "fit " INPUTS " -o path.wav " SMALL, "out-of-reach"},
    {":", "fit " INPUTS " -o path.wav --order 8000", "overfitted"},
    {":", RENDER " --set adapt=off", "nothing-removed"},
};

START_TEST(warns_of_what_it_sees_under_a_second_talker)
{
    enter_scratch_folder();
    const Scene scene = room_scene(variant(MONO, RATE), 4, voice, -6);
    write_scene(&scene);
    shell("%s", WARNINGS[_i].set_up);
    assert_warns(WARNINGS[_i].arguments, WARNINGS[_i].code);
}
END_TEST

START_TEST(samples_that_are_not_finite_are_read_as_silence)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 2);
    scene.primary[0].samples[100] = NAN;
    scene.primary[0].samples[200] = INFINITY;
    write_scene(&scene);
    assert_warns(RENDER, "not-finite");
    ck_assert_double_lt(largest(read_sound("out.wav", 0)), 1);
}
END_TEST

#define MENDED "\xEF\xBF\xBD"

static const struct {
    const char *name, *in_json;
} NAMES[] = {
    {"-a \"b\" \\ 'c' %s%n $(d) <e>&.wav", NULL},
    {"line\nbreak\t\033[2J.wav", NULL},
    {"Gr\xC3\xBC\xC3\x9F \xE6\x97\xA5 \xF0\x9F\x8E\xA4 \xEF\xBF\xBF.wav", NULL},
    {"caf\xE9 \xC0\xAF \xED\xA0\x80 \xF0\x9F",
     "caf" MENDED " " MENDED MENDED " " MENDED MENDED MENDED " " MENDED MENDED},
    {"./-", NULL},
};

START_TEST(any_name_stays_text_in_json_plots_and_messages)
{
    begin_with_echo(variant(MONO, RATE), 1);
    const char* name = NAMES[_i].name;
    ck_assert(rename("mic.wav", name) == 0 && setenv("NAME", name, 1) == 0);

    const json_t* result =
        quell_json("render -o out.wav --plot plot.png " SMALL " -- \"$NAME\" ref.wav");
    ck_assert_str_eq(json_string_value(json_object_get(json_object_get(result, "primary"), "file")),
                     NAMES[_i].in_json ? NAMES[_i].in_json : name);
    ck_assert_int_gt(inked("plot.png", 0, 42), 10);
    ck_assert_int_gt(inked("plot.png", 600, 900), 10000);

    assert_refused("quell render ref.wav \"./$NAME.lost\" -o out.wav", "No such file");
    ck_assert(!strchr(shell("quell render -o \"./$NAME.wav\" -- \"$NAME\" ref.wav"), '\033'));
}
END_TEST

START_TEST(a_plot_is_drawn_even_of_one_silent_frame)
{
    enter_scratch_folder();
    const Signal one[] = {silence(RATE, 1 / RATE), silence(RATE, 1 / RATE)};
    write_sound("one.wav", one, 2);
    shell("quell render one.wav one.wav -o out.wav --plot plot.png");
    ck_assert_int_gt(inked("plot.png", 600, 900), 1000);
}
END_TEST

START_TEST(the_progress_bar_is_for_terminals)
{
    begin_with_echo(variant(MONO, RATE), 1);
    assert_contains(shell("TERM=xterm script -qec 'quell " RENDER "' typescript"), "%\033[K");
    ck_assert(!strchr(shell("TERM=xterm quell " RENDER), '\r'));
}
END_TEST

START_TEST(the_list_has_all_of_the_bundle)
{
    enter_scratch_folder();
    const Plugin* plugin = plugin_for(variant(MONO, RATE));
    const json_t* list = quell_json("list");
    ck_assert_uint_eq(json_array_size(json_object_get(list, "algorithms")), 13);
    ck_assert_uint_eq(json_array_size(json_object_get(list, "controls")), plugin->control_count);
    ck_assert_uint_eq(json_array_size(json_object_get(list, "presets")), plugin->preset_count);
    shell("quell list > all && grep -q 'Fast array' all && grep -q 'order .*16384' all && "
          "grep -q 'noise-microphone  *Noise' all && ! quell list presets | grep 'Fast array'");
}
END_TEST

START_TEST(the_manual_has_every_option_of_the_help)
{
    enter_scratch_folder();
    ck_assert_str_eq(shell("quell --version"), "quell " QUELL_VERSION "\n");
    shell("for command in '' clean debleed render fit jack list; do quell $command --help || exit; "
          "done > help");
    shell("grep -q -e --two-pass help && tr -d '\\\\' < \"$SOURCE/docs/quell.1\" > manual");
    ck_assert_str_eq(shell("for option in $(grep -o -e '--[a-z-]*' help | sort -u); do "
                           "grep -q -e $option manual || echo $option; done"),
                     "");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, the_summary_has_the_levels_of_the_files);
    tcase_add_loop_test(tests, warns_of_what_it_sees_under_a_second_talker, 0, COUNT(WARNINGS));
    tcase_add_test(tests, samples_that_are_not_finite_are_read_as_silence);
    tcase_add_loop_test(tests, any_name_stays_text_in_json_plots_and_messages, 0, COUNT(NAMES));
    tcase_add_test(tests, a_plot_is_drawn_even_of_one_silent_frame);
    tcase_add_test(tests, the_progress_bar_is_for_terminals);
    tcase_add_test(tests, the_list_has_all_of_the_bundle);
    tcase_add_test(tests, the_manual_has_every_option_of_the_help);
    return "reports";
}
