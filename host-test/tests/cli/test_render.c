/* What `quell render` does to the audio. */
#include "host-test/cli/controls.h"
#include "host-test/tests/cli/support/command.h"

#include <math.h>
#include <stdio.h>

START_TEST(picks_the_plugin_from_the_channel_counts_and_cancels)
{
    static const Layout layouts[] = {{RATE, 1, 1}, {RATE, 1, 2}, {RATE, 2, 2}, {RATE, 2, 1}};
    static const char* const plugins[] = {"mono", "stereo-ref", "stereo", "stereo"};
    Scene scene = begin_with_echo(layouts[_i], 3);
    render_into(&scene, INPUTS " " SMALL);
    ck_assert_double_gt(removed_db(&scene, 2, 3), 30);

    const json_t* result = quell_json("render " INPUTS " -o out.wav --order 16");
    ck_assert_str_eq(json_string_value(json_object_get(result, "plugin")) + sizeof "urn:quell",
                     plugins[_i]);
}
END_TEST

START_TEST(gives_the_plugins_own_samples_from_one_file_or_two)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 1);
    Instance* instance = start(scene.layout);
    play(instance, &scene, 0, 1);
    instance_free(instance);

    Scene rendered = scene;
    write_inputs("both.wav", &scene);
    render_into(&rendered, INPUTS);
    assert_same_output(&scene, &rendered);
    render_into(&rendered, "both.wav");
    assert_same_output(&scene, &rendered);
}
END_TEST

START_TEST(takes_named_channels_of_a_field_recording)
{
    Scene scene = begin_with_echo(variant(STEREO_REF, RATE), 3);
    const Signal tracks[] = {scene.reference[1], voice(RATE, 3, 7), scene.primary[0],
                             scene.reference[0]};
    write_sound("take.wav", tracks, 4);
    render_into(&scene, "take.wav --primary-channels 3 --reference-channels 4,1 " SMALL);
    ck_assert_double_gt(removed_db(&scene, 2, 3), 30);
    render_into(&scene, "take.wav ref.wav --primary-channels 3 " SMALL);
    ck_assert_double_gt(removed_db(&scene, 2, 3), 30);
}
END_TEST

START_TEST(resamples_a_reference_at_another_rate)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    shell("sox ref.wav -r 44100 fast.wav && sox fast.wav -r 16000 ref.wav");
    const Signal played = read_sound("ref.wav", 0);
    scene = mono_scene(played, convolved(played, room(RATE, 0.05, 1)), silence(RATE, 3));
    write_scene(&scene);
    render_into(&scene, "mic.wav fast.wav " SMALL);
    ck_assert_double_gt(removed_db(&scene, 2, 2.9), 30);
}
END_TEST

START_TEST(keeps_the_primarys_length_whatever_the_references)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    shell("sox ref.wav long.wav pad 0 2 && sox ref.wav short.wav trim 0 1.5");
    render_into(&scene, "mic.wav long.wav " SMALL);
    render_into(&scene, "mic.wav short.wav " SMALL);
    ck_assert_double_gt(above_error_db(scene.primary[0], scene.out[0], scene.primary[0], 2.5, 3),
                        100);
}
END_TEST

/* Also for a take that is shorter than the latency. */
START_TEST(takes_the_latency_out)
{
    const double seconds = _i == 0 ? 1 : 0.01;
    Scene scene = begin_with_echo(variant(MONO, RATE), seconds);
    write_sound("ref.wav", (Signal[]){silence(RATE, seconds)}, 1);
    render_into(&scene, INPUTS " --set lookahead=50");
    assert_same_signal(scene.out[0], scene.primary[0]);
    const json_t* result = quell_json("render " INPUTS " -o out.wav --set lookahead=50");
    ck_assert_double_eq(number_at(result, "readings.latency"), 0.05 * RATE);
}
END_TEST

START_TEST(what_is_removed_and_what_is_left_make_the_primary)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    render_into(&scene, INPUTS " --removed gone.wav --set lookahead=3 " SMALL);
    const Signal gone = read_sound("gone.wav", 0);
    const Signal primary = scene.primary[0];
    ck_assert_double_gt(above_error_db(primary, mixed(scene.out[0], gone), primary, 0, 3), 120);
    ck_assert_double_gt(above_error_db(scene.echo[0], gone, scene.echo[0], 2, 3), 30);

    render_into(&scene, INPUTS " --set monitor=removed --set lookahead=3 " SMALL);
    ck_assert_double_gt(above_error_db(gone, scene.out[0], gone, 0, 3), 100);
}
END_TEST

START_TEST(two_passes_clean_the_opening)
{
    static const char* const twice[] = {INPUTS " --two-pass " SMALL,
                                        INPUTS " --two-pass --set adapt=off " SMALL};
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    render_into(&scene, INPUTS " " SMALL);
    ck_assert_double_lt(removed_db(&scene, 0, 0.25), 15);
    render_into(&scene, twice[_i]);
    ck_assert_double_gt(removed_db(&scene, 0, 0.25), 30);
}
END_TEST

START_TEST(lambda_is_the_forgetting_factor_of_each_sample)
{
    begin_with_echo(variant(MONO, RATE), 0.1);
    const json_t* result = quell_json("render " INPUTS " -o out.wav --lambda 0.999");
    ck_assert_double_eq_tol(pow(number_at(result, "controls.forgetting"), 10 / RATE), 0.999, 1e-9);
    result = quell_json("render " INPUTS " -o out.wav --lambda 1");
    ck_assert_double_eq(number_at(result, "controls.forgetting"), 1);
}
END_TEST

START_TEST(names_take_any_letter_case_and_options_override_a_preset)
{
    begin_with_echo(variant(MONO, RATE), 0.1);
    const json_t* result = quell_json("render " INPUTS " -o out.wav --set 'Delay = 20 ms' "
                                      "--algorithm nLmS --preset 'TEXTBOOK rls' -s nonlinear=ON");
    ck_assert_double_eq(number_at(result, "controls.algorithm"), 10);
    ck_assert_double_eq(number_at(result, "controls.protect"), 0);
    ck_assert_double_eq(number_at(result, "controls.delay"), 20);
    ck_assert_double_eq(number_at(result, "controls.nonlinear"), 1);
    result = quell_json("render " INPUTS " -o out.wav --algorithm ftf");
    ck_assert_double_eq(number_at(result, "controls.algorithm"), 6);
}
END_TEST

START_TEST(every_control_goes_by_its_symbol_and_by_the_name_that_hosts_show)
{
    begin_with_echo(variant(MONO, RATE), 0.1);
    const Plugin* plugin = plugin_for(variant(MONO, RATE));
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        Error error;
        ck_assert_ptr_eq(control_find(plugin, control->symbol, &error), control);
        ck_assert_ptr_eq(control_find(plugin, control->name, &error), control);
    }
    const json_t* result =
        quell_json("render " INPUTS " -o out.wav --set length=64 --set 'Auto align=off'");
    ck_assert_double_eq(number_at(result, "controls.order"), 64);
    ck_assert_double_eq(number_at(result, "controls.align"), 0);
}
END_TEST

static double taps_with(const char* options)
{
    char arguments[128];
    snprintf(arguments, sizeof arguments, "render " INPUTS " -o out.wav %s", options);
    return number_at(quell_json(arguments), "readings.taps");
}

START_TEST(a_preset_scales_its_length_and_a_given_order_counts_taps)
{
    begin_with_echo(variant(MONO, 96000), 0.1);
    ck_assert_double_eq(taps_with(""), 16384);
    ck_assert_double_eq(taps_with("--preset speaker-echo"), 32768);
    ck_assert_double_eq(taps_with("--preset speaker-echo --set order=1000"), 1000);
    ck_assert_double_eq(taps_with("--set scale=on --order 1000 --preset speaker-echo"), 2000);
}
END_TEST

START_TEST(a_loaded_path_stays_whole)
{
    begin_with_echo(variant(MONO, 96000), 0.1);
    shell("sox -r 96000 -n -e float long.wav synth 131072s noise vol 0.001 && "
          "sox long.wav longer.wav pad 0 1s && sox -r 16000 -n -e float a.wav synth 16384s noise");
    ck_assert_double_eq(taps_with("--load-path long.wav --save-path saved.wav"), 131072);
    ck_assert_double_eq(taps_with("--load-path saved.wav"), 131072);
    assert_refused("quell render " INPUTS " -o out.wav --load-path longer.wav", "limit is 131072");

    shell("sox mic.wav -r 16000 b.wav && mv b.wav mic.wav");
    ck_assert_double_eq(taps_with("--preset speaker-echo"), 5461);
    ck_assert_double_eq(taps_with("--preset speaker-echo --load-path a.wav"), 16384);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, picks_the_plugin_from_the_channel_counts_and_cancels, 0, 4);
    tcase_add_test(tests, gives_the_plugins_own_samples_from_one_file_or_two);
    tcase_add_test(tests, takes_named_channels_of_a_field_recording);
    tcase_add_test(tests, resamples_a_reference_at_another_rate);
    tcase_add_test(tests, keeps_the_primarys_length_whatever_the_references);
    tcase_add_loop_test(tests, takes_the_latency_out, 0, 2);
    tcase_add_test(tests, what_is_removed_and_what_is_left_make_the_primary);
    tcase_add_loop_test(tests, two_passes_clean_the_opening, 0, 2);
    tcase_add_test(tests, lambda_is_the_forgetting_factor_of_each_sample);
    tcase_add_test(tests, names_take_any_letter_case_and_options_override_a_preset);
    tcase_add_test(tests, every_control_goes_by_its_symbol_and_by_the_name_that_hosts_show);
    tcase_add_test(tests, a_preset_scales_its_length_and_a_given_order_counts_taps);
    tcase_add_test(tests, a_loaded_path_stays_whole);
    return "quell render";
}
