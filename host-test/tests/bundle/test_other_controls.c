/* Each control of the bleed, feedback and hum plugins reaches its job, and each reading its port.
 */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/saving.h"
#include "host-test/tests/bundle/support/warm.h"

static const double RATE = MIN_RATE;
static const double LEARNED_S = 4; /* when a test begins to move controls */

static Instance* start_learned(const Scene* scene)
{
    Instance* instance = start_for(scene);
    play(instance, scene, 0, LEARNED_S);
    return instance;
}

static const char* status(const Instance* instance)
{
    return control_label(plugin_control(instance->plugin, "status"),
                         instance_get(instance, "status"));
}

START_TEST(bypass_passes_the_input_and_freezing_keeps_what_is_learned)
{
    const PluginId id = ONE_OF_EACH_JOB[_i];
    const Scene scene = job_scene(id, RATE, 7);
    Instance* instance = start_learned(&scene);
    set(instance, "enabled", 0);
    play(instance, &scene, 4, 5);
    assert_same_signal(excerpt(scene.out[0], 4.5, 5), excerpt(scene.primary[0], 4.5, 5));
    ck_assert_str_eq(status(instance), "Bypassed");
    set(instance, "enabled", 1);
    set(instance, "adapt", 0);
    play(instance, &scene, 5, 7);
    ck_assert_double_gt(removed_db(&scene, 6, 7), expectation(id).removed_db);
    ck_assert_str_eq(status(instance), "Frozen");
    instance_free(instance);
}
END_TEST

START_TEST(monitor_plays_what_is_removed)
{
    Scene scene = job_scene(_i ? PLUGIN_HUM : PLUGIN_BLEED_2, RATE, 5);
    Instance* instance = start_learned(&scene);
    set(instance, "monitor", 1);
    play(instance, &scene, 4, 5);
    ck_assert_double_gt(above_error_db(scene.echo[0], scene.out[0], scene.echo[0], 4.5, 5), 15);
    instance_free(instance);
}
END_TEST

/* The third microphone has the floor, and the fourth is not connected. */
START_TEST(each_microphone_has_its_own_reading)
{
    const Signal nothing = silence(RATE, LEARNED_S);
    Scene scene =
        table_scene((Signal[]){nothing, nothing, white_noise(RATE, LEARNED_S, 1)}, 3, 0.02);
    Instance* instance = start_learned(&scene);
    ck_assert_float_gt(instance_get(instance, "reduction_1"), 15);
    ck_assert_float_gt(instance_get(instance, "reduction_2"), 15);
    ck_assert_float_eq_tol(instance_get(instance, "reduction_3"), 0, 0.5);
    ck_assert_float_eq_tol(instance_get(instance, "reduction_4"), 0, 0.5);
    instance_free(instance);
}
END_TEST

START_TEST(the_latency_of_suppression_is_the_true_delay)
{
    Scene scene = job_scene(PLUGIN_BLEED_2, _i ? MAX_RATE : 44100, 0.2);
    scene.primary[1] = (Signal){0};
    Instance* instance = start_for(&scene);
    set(instance, "suppress", 60);
    play(instance, &scene, 0, 0.2);
    const double latency_s = instance_get(instance, "latency") / scene.layout.rate;
    const Signal late = delayed(scene.primary[0], latency_s);
    ck_assert(latency_s > 0 && latency_s <= 0.01);
    ck_assert_double_gt(above_error_db(late, scene.out[0], late, 0, 0.2), 60);
    instance_free(instance);
}
END_TEST

START_TEST(hum_is_read_out_and_sought_only_on_the_chosen_supply)
{
    const Signal buzz = mains_buzz(RATE, LEARNED_S, 60.05, 0);
    const Scene scene = hum_scene(buzz, scaled(white_noise(RATE, LEARNED_S, 1), -30));
    Instance* instance = start_for(&scene);
    set(instance, "mains", (float)_i);
    play(instance, &scene, 0, LEARNED_S);
    if (_i == 1) {
        assert_same_signal(scene.out[0], scene.primary[0]);
        ck_assert_str_eq(status(instance), "Searching");
    } else {
        ck_assert_float_eq_tol(instance_get(instance, "frequency"), 60.05, 0.01);
        ck_assert_float_eq_tol(instance_get(instance, "level"), level_db(buzz, 0, LEARNED_S), 0.5);
    }
    instance_free(instance);
}
END_TEST

START_TEST(gain_sets_the_level_and_shift_bounds_the_shift)
{
    const Scene scene = loop_scene(white_noise(RATE, 5, 1), -30);
    Instance* instance = start_for(&scene);
    set(instance, "gain", 6);
    set(instance, "shift", 1);
    play(instance, &scene, 0, 5);
    ck_assert_double_eq_tol(level_db(scene.out[0], 4, 5), level_db(scene.wanted[0], 4, 5) + 6, 0.5);
    ck_assert_float_le(instance_get(instance, "shifting"), 1);
    ck_assert_float_gt(instance_get(instance, "margin"), 6);
    ck_assert_float_eq(instance_get(instance, "ducking"), 0);
    instance_free(instance);
}
END_TEST

enum {
    BYPASS,
    RESET,
    RESTORE_NOTHING,
    RESTORE_OWN,
    REACTIVATE,
    UPSETS,
};

static void disturb(Instance* instance, int how)
{
    State state = how == RESTORE_OWN ? saved(instance) : (State){0};
    set(instance, "enabled", how == BYPASS ? 0 : 1);
    set(instance, "reset", how == RESET ? 1 : 0);
    if (how == RESTORE_NOTHING || how == RESTORE_OWN) {
        ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    } else if (how == REACTIVATE) {
        reactivate(instance);
    }
    state_clear(&state);
}

/* Left alone, this loop would grow by 8 dB in every 40 ms. */
START_TEST(nothing_that_a_host_does_lets_a_loop_howl)
{
    const Scene scene = loop_scene(white_noise(RATE, 8, 1), 8);
    Instance* instance = start_for(&scene);
    play(instance, &scene, 0, 6);
    ck_assert_str_eq(status(instance), "Cancelling");
    disturb(instance, _i);
    play(instance, &scene, 6, 8);
    for (int moment = 0; moment < 40; ++moment) {
        const double from = 6 + 0.05 * moment;
        ck_assert_double_lt(level_db(scene.out[0], from, from + 0.05), 20 * log10(LEVEL) + 4);
    }
    if (_i == BYPASS) {
        ck_assert_str_eq(status(instance), "Guarding");
        ck_assert_float_gt(instance_get(instance, "ducking"), 8);
    }
    instance_free(instance);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_loop_test(tests, bypass_passes_the_input_and_freezing_keeps_what_is_learned, 1, JOBS);
    tcase_add_loop_test(tests, monitor_plays_what_is_removed, 0, 2);
    tcase_add_test(tests, each_microphone_has_its_own_reading);
    tcase_add_loop_test(tests, the_latency_of_suppression_is_the_true_delay, 0, 2);
    tcase_add_loop_test(tests, hum_is_read_out_and_sought_only_on_the_chosen_supply, 0, 3);
    tcase_add_test(tests, gain_sets_the_level_and_shift_bounds_the_shift);
    tcase_add_loop_test(tests, nothing_that_a_host_does_lets_a_loop_howl, 0, UPSETS);
    return "other controls";
}
