/* What --plugin does in `quell render` and `quell list`. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/cli/support/command.h"

#include <stdio.h>

#define HUM "render --plugin hum in.wav -o out.wav "

static Scene begin_with(Scene scene)
{
    enter_scratch_folder();
    write_inputs("in.wav", &scene);
    return scene;
}

START_TEST(gives_each_plugins_own_samples)
{
    const PluginId id = ONE_OF_EACH_JOB[_i];
    const Scene scene = job_scene(id, MIN_RATE, 3);
    Instance* instance = make_plugin(id, MIN_RATE, NULL);
    instance_activate(instance);
    play(instance, &scene, 0, 3);
    instance_free(instance);

    Scene rendered = begin_with(scene);
    char arguments[64];
    snprintf(arguments, sizeof arguments, "in.wav --plugin %s", PLUGIN_NAMES[id]);
    render_into(&rendered, arguments);
    assert_same_output(&rendered, &scene);
}
END_TEST

/* More channels than any plugin has. The first two have supplies of their own, and the rest none.
 */
START_TEST(hum_is_taken_from_each_channel_and_two_passes_clean_the_opening)
{
    enum {
        TRACKS = 24
    };
    const Signal wanted = scaled(white_noise(MIN_RATE, 4, 1), -30);
    Scene scenes[] = {hum_scene(mains_buzz(MIN_RATE, 4, 50, 0), wanted),
                      hum_scene(mains_buzz(MIN_RATE, 4, 60, 0), wanted)};
    Signal channels[TRACKS];
    for (int c = 0; c < TRACKS; ++c) {
        channels[c] = c < 2 ? scenes[c].primary[0] : scaled(wanted, -c);
    }
    enter_scratch_folder();
    write_sound("in.wav", channels, TRACKS);
    const json_t* each = json_object_get(assert_warns(HUM "--two-pass", ""), "instances");
    ck_assert_uint_eq(json_array_size(each), TRACKS);
    for (int c = 0; c < 2; ++c) {
        scenes[c].out[0] = read_sound("out.wav", c);
        ck_assert_double_gt(removed_db(&scenes[c], 0, 0.1), expectation(PLUGIN_HUM).removed_db);
        ck_assert_double_eq_tol(number_at(json_array_get(each, c), "frequency"), c ? 60 : 50, 0.01);
    }
    assert_same_signal(read_sound("out.wav", TRACKS - 1), channels[TRACKS - 1]);
    assert_contains(shell("quell " HUM "--primary-channels 9,2 --plot plot.png"),
                    "Channel 2 at the end: Cancelling  frequency 60.0");
    ck_assert_int_gt(inked("plot.png", 600, 900), 10000);
}
END_TEST

/* Three microphones take the plugin for four. Suppression has a latency, which is taken out. */
START_TEST(bleed_takes_the_plugin_that_suits_the_file)
{
    Scene scene = begin_with(taking_turns(3, MIN_RATE, 3));
    render_into(&scene,
                "in.wav --plugin bleed --two-pass -s length=40 -s suppress=1 --json > json");
    shell("grep -q urn:quell:bleed-4 json && ! grep '\"reference\"' json");
    ck_assert_double_gt(removed_db(&scene, 0, 0.75), 10);
}
END_TEST

START_TEST(says_why_nothing_is_removed)
{
    begin_with(job_scene(PLUGIN_HUM, MIN_RATE, 3));
    assert_warns(HUM "--set mains=50", "");
    assert_warns(HUM "--set mains=60", "nothing-removed");
    assert_contains(shell("cat result.json"), "add --set mains=automatic");
    assert_warns("render --plugin feedback in.wav -o out.wav", "no-loop");
}
END_TEST

START_TEST(feedback_loads_an_impulse_response_and_saves_it_again)
{
    begin_with(job_scene(PLUGIN_FEEDBACK, MIN_RATE, 0.1));
    const Signal response = silence(MIN_RATE, 0.05);
    response.samples[300] = 0.5F;
    write_sound("room.wav", &response, 1);
    shell("quell render --plugin feedback in.wav -o out.wav -s adapt=off --load-path room.wav "
          "--save-path saved.wav");
    assert_same_signal(excerpt(read_sound("saved.wav", 0), 0, 0.04), excerpt(response, 0, 0.04));
}
END_TEST

START_TEST(what_a_plugin_cannot_do_is_refused)
{
    static const char* const refusals[][2] = {
        {"--plugin buzz in.wav", "bleed, bleed-2, bleed-4, bleed-8, feedback, hum"},
        {"--plugin hum in.wav in.wav", "one file, and no reference"},
        {"--plugin hum in.wav --reference-channels 2", "takes no reference"},
        {"--plugin hum in.wav --save-path p.wav", "no path file"},
        {"--plugin hum in.wav --preset podcast", "needs none"},
        {"--plugin hum in.wav --order 16", "unknown control 'order'"},
        {"--plugin hum in.wav --set mains=55", "Automatic, 50 Hz, 60 Hz"},
        {"--plugin hum wide.wav", "choose up to 64"},
        {"--plugin bleed in.wav in.wav", "quell debleed"},
        {"--plugin bleed in.wav --primary-channels 1", "has only one"},
        {"--plugin bleed-2 in.wav", "up to 2 microphones, not 4"},
        {"--plugin bleed wide.wav --primary-channels 1-9", "up to 8 microphones, not 9"},
        {"--plugin feedback in.wav --save-path p.wav", "one channel's path"},
        {"--plugin mono in.wav --primary-channels 1,2", "takes 1 primary and 1 reference"},
    };
    begin_with(job_scene(PLUGIN_BLEED_4, MIN_RATE, 0.01));
    shell("sox in.wav -c 65 wide.wav");
    for (int i = 0; i < COUNT(refusals); ++i) {
        char command[128];
        snprintf(command, sizeof command, "quell render -o out.wav %s", refusals[i][0]);
        assert_refused(command, refusals[i][1]);
    }
    assert_refused("quell jack --plugin feedback --reference a:b", "takes no reference");
    assert_refused("quell jack --plugin bleed-2 --primary a --primary b --primary c", "not 3");
}
END_TEST

START_TEST(the_list_has_every_plugin_and_the_controls_of_the_chosen_one)
{
    enter_scratch_folder();
    const json_t* list = quell_json("list --plugin feedback");
    ck_assert_uint_eq(json_array_size(json_object_get(list, "plugins")), PLUGIN_COUNT);
    ck_assert_uint_eq(json_array_size(json_object_get(list, "controls")),
                      plugin_of(PLUGIN_FEEDBACK)->control_count);
    assert_contains(shell("quell list controls --plugin hum"), "Automatic, 50 Hz or 60 Hz");
    assert_contains(shell("quell list presets --plugin bleed"), "drum-kit");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, gives_each_plugins_own_samples, 0, JOBS);
    tcase_add_test(tests, hum_is_taken_from_each_channel_and_two_passes_clean_the_opening);
    tcase_add_test(tests, bleed_takes_the_plugin_that_suits_the_file);
    tcase_add_test(tests, says_why_nothing_is_removed);
    tcase_add_test(tests, feedback_loads_an_impulse_response_and_saves_it_again);
    tcase_add_test(tests, what_a_plugin_cannot_do_is_refused);
    tcase_add_test(tests, the_list_has_every_plugin_and_the_controls_of_the_chosen_one);
    return "plugins";
}
