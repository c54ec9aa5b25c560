/* A saved path cancels from the first sample, wherever it is restored. */
#include "host-test/tests/bundle/support/saving.h"

#include "host-test/host/urids.h"
#include "plugin/state/state.h"

#include <limits.h>
#include <lv2/atom/atom.h>
#include <math.h>
#include <stdlib.h>

static const double RATE = 16000;
static const double OPENING_S = 0.05; /* too short to learn in */

static State learn(const Scene* scene)
{
    Instance* instance = start_trained(scene);
    const State state = saved(instance);
    instance_free(instance);
    return state;
}

static Scene noise_scene(int which)
{
    return room_scene(variant(which, RATE), 4, white_noise, -INFINITY);
}

static double opening_db(Instance* instance, const Scene* scene)
{
    play(instance, scene, 0, OPENING_S);
    return removed_db(scene, 0, OPENING_S);
}

START_TEST(a_reopened_session_cancels_at_once_and_goes_on)
{
    const Scene scene = noise_scene(_i % VARIANTS);
    State state = learn(&scene);
    ck_assert_double_lt(removed_db(&scene, 0, OPENING_S), 10);
    ck_assert_uint_eq(state.properties[0].flags, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);

    Instance* instance = reopened(scene.layout, &state);
    set(instance, "adapt", _i < VARIANTS ? 1 : 0);
    ck_assert_double_gt(opening_db(instance, &scene), 35);
    play(instance, &scene, OPENING_S, 1);
    ck_assert_double_gt(removed_db(&scene, OPENING_S, 1), 35);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

START_TEST(it_holds_the_delay)
{
    const Scene scene = sparse_scene(voice(RATE, 8, 1), 0.7);
    Instance* teacher = start_trained(&scene);
    State state = saved(teacher);

    Instance* instance = reopened(scene.layout, &state);
    play(instance, &scene, 0, 0.9);
    ck_assert_double_gt(removed_db(&scene, 0, 0.9), 25);
    ck_assert_float_eq_tol(instance_get(instance, "lag"), 700, 5);
    instance_free(instance);
    instance_free(teacher);
    state_clear(&state);
}
END_TEST

/* A voice is nearly all below 8 kHz, and so within the band that the rates share. */
START_TEST(it_restores_at_another_rate)
{
    const double rates[][2] = {{48000, 44100}, {44100, 96000}, {48000, 16000}};
    const Scene before = sparse_scene(white_noise(rates[_i][0], 3, 1), 0.02);
    State state = learn(&before);

    const Scene after = sparse_scene(voice(rates[_i][1], 0.5, 1), 0.02);
    Instance* instance = reopened(after.layout, &state);
    set(instance, "adapt", 0);
    play(instance, &after, 0, 0.5);
    ck_assert_double_gt(removed_db(&after, 0, 0.5), 30);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

/* Ardour restores, probes the latency, and may save again before any sound has played. */
START_TEST(it_survives_until_it_is_used)
{
    const Scene scene = noise_scene(MONO);
    State state = learn(&scene);
    Instance* instance = make_instance(scene.layout, NULL);
    ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    State again = saved(instance);
    assert_same_state(&again, &state);

    const Signal nothing = silence(RATE, 1);
    const Scene probe = mono_scene(nothing, nothing, nothing);
    set(instance, "reset", 1); /* as Ardour stores a trigger that was used */
    for (int i = 0; i < 2; ++i) {
        instance_activate(instance);
        play(instance, &probe, 0, 1);
        instance_deactivate(instance);
    }
    instance_activate(instance);
    ck_assert_double_gt(opening_db(instance, &scene), 35);
    instance_free(instance);
    state_clear(&again);
    state_clear(&state);
}
END_TEST

/* Ardour activates after an export, and runs on silence until the next. */
START_TEST(a_second_export_is_that_of_the_reopened_session)
{
    const Scene scene = room_scene(variant(MONO, 48000), 3, white_noise, -20);
    const Signal nothing = silence(48000, 2.6);
    const Scene pause = mono_scene(nothing, nothing, nothing);
    const Scene exports[] = {scene, retake(scene)};
    Instance* instances[2] = {start_trained(&scene)};
    reactivate(instances[0]);
    State state = saved(instances[0]);
    instances[1] = reopened(scene.layout, &state);
    for (int i = 0; i < 2; ++i) {
        play(instances[i], &pause, 0, duration(&pause));
        play(instances[i], &exports[i], 0, 0.5);
        ck_assert_double_gt(removed_db(&exports[i], OPENING_S, 0.5), 30);
        instance_free(instances[i]);
    }
    assert_same_signal(excerpt(exports[0].out[0], 0, 0.5), excerpt(exports[1].out[0], 0, 0.5));
    state_clear(&state);
}
END_TEST

/* As Ardour, Carla and jalv do. lilv calls restore() even for a preset that has no properties. */
static void load_preset(Instance* instance, const Preset* preset)
{
    LilvWorld* world = instance->plugin->world;
    LilvNode* uri = lilv_new_uri(world, preset->uri);
    LilvState* state = lilv_state_new_from_world(world, &urid_map, uri);
    ck_assert_ptr_nonnull(state);
    lilv_state_restore(state, instance->lilv, NULL, NULL, 0, URID_FEATURES);
    lilv_state_free(state);
    lilv_node_free(uri);
}

START_TEST(a_running_instance_takes_it_up_and_every_preset_leaves_it)
{
    const Scene scene = noise_scene(MONO);
    State state = learn(&scene);
    Instance* instance = start(scene.layout);
    set(instance, "adapt", 0);
    play(instance, &scene, 0, 0.5);
    ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    play(instance, &scene, 0.5, 1);
    ck_assert_uint_gt(instance->plugin->preset_count, 0);
    for (uint32_t i = 0; i < instance->plugin->preset_count; ++i) {
        load_preset(instance, &instance->plugin->presets[i]);
    }
    play(instance, &scene, 1, 1.5);
    ck_assert_double_gt(removed_db(&scene, 0.6, 1.5), 35);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

/* While it runs or before activation, and with nothing in the state or a "keep" that is false. */
START_TEST(a_state_without_a_path_makes_it_as_new)
{
    const Scene scene = noise_scene(MONO);
    const Scene takes[] = {retake(scene), retake(scene)};
    Instance* instances[] = {start_trained(&scene), start_small(scene.layout)};
    int32_t no = 0;
    State empty = {{{STATE_KEEP_KEY, LV2_ATOM__Bool, &no, sizeof no, 0}}, .count = _i / 2};
    if (_i % 2) {
        instance_deactivate(instances[0]);
    }
    ck_assert_int_eq(instance_restore(instances[0], &empty), LV2_STATE_SUCCESS);
    State states[] = {saved(instances[0]), saved(instances[1])};
    assert_same_state(&states[0], &states[1]);
    for (int i = 0; i < 2; ++i) {
        instance_activate(instances[i]);
        play(instances[i], &takes[i], 0, 1);
        instance_free(instances[i]);
        state_clear(&states[i]);
    }
    assert_same_output(&takes[0], &takes[1]);
}
END_TEST

START_TEST(a_reset_is_saved_at_once)
{
    const Scene scene = noise_scene(MONO);
    Instance* instance = start_trained(&scene);
    set(instance, "reset", 1);
    play_block(instance, &scene, 0, 1);
    State state = saved(instance);
    instance_free(instance);

    instance = reopened(scene.layout, &state);
    set(instance, "adapt", 0);
    ck_assert_double_eq_tol(opening_db(instance, &scene), 0, 1e-3);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

START_TEST(a_session_of_version_1_still_opens)
{
    const Scene scene = sparse_scene(voice(48000, 0.6, 1), FIXTURE_LAG_S);
    Instance* instance = make_instance(scene.layout, NULL);
    char file[PATH_MAX];
    ck_assert_ptr_nonnull(realpath(FIXTURE, file));
    LilvState* state = lilv_state_new_from_file(instance->plugin->world, &urid_map, NULL, file);
    ck_assert_ptr_nonnull(state);
    lilv_state_restore(state, instance->lilv, NULL, NULL, 0, URID_FEATURES);
    instance_activate(instance);
    set(instance, "adapt", 0);
    play(instance, &scene, 0, 0.6);
    ck_assert_double_gt(removed_db(&scene, 0, 0.6), 30);
    lilv_state_free(state);
    instance_free(instance);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, a_reopened_session_cancels_at_once_and_goes_on, 0, VARIANTS + 1);
    tcase_add_test(tests, it_holds_the_delay);
    tcase_add_loop_test(tests, it_restores_at_another_rate, 0, 3);
    tcase_add_test(tests, it_survives_until_it_is_used);
    tcase_add_test(tests, a_second_export_is_that_of_the_reopened_session);
    tcase_add_test(tests, a_running_instance_takes_it_up_and_every_preset_leaves_it);
    tcase_add_loop_test(tests, a_state_without_a_path_makes_it_as_new, 0, 4);
    tcase_add_test(tests, a_reset_is_saved_at_once);
    tcase_add_test(tests, a_session_of_version_1_still_opens);
    return "state";
}
