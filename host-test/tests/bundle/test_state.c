/* A saved path cancels from the first sample, wherever it is restored. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/saving.h"
#include "host-test/tests/bundle/support/warm.h"

#include "host-test/host/urids.h"
#include "plugin/state/state.h"

#include <limits.h>
#include <lv2/atom/atom.h>
#include <math.h>
#include <stdlib.h>

static const double RATE = 16000;
static const double OPENING_S = 0.05; /* too short to learn an echo in */

static State learn(const Scene* scene)
{
    Instance* instance = start_trained(scene);
    const State state = saved(instance);
    instance_free(instance);
    return state;
}

static Scene noise_scene(PluginId id)
{
    return job_scene(id, id < PLUGIN_UNREFERENCED ? RATE : MIN_RATE, expectation(id).learned_s);
}

static double opening_db(Instance* instance, const Scene* scene)
{
    const double opening_s = expectation(plugin_id(scene)).opening_s;
    play(instance, scene, 0, opening_s);
    return removed_db(scene, 0, opening_s);
}

/* Each plugin while it learns, and then one of each job frozen. */
START_TEST(a_reopened_session_cancels_at_once_and_goes_on)
{
    const bool frozen = _i >= PLUGIN_COUNT;
    const PluginId id = frozen ? ONE_OF_EACH_JOB[_i - PLUGIN_COUNT] : (PluginId)_i;
    const Expectation expected = expectation(id);
    const Scene scene = noise_scene(id);
    State state = learn(&scene);
    ck_assert_double_lt(removed_db(&scene, 0, expected.opening_s),
                        fmin(10, expected.removed_db / 2));
    ck_assert_uint_eq(state.properties[0].flags, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);

    Instance* instance = reopened(&scene, &state);
    set(instance, "adapt", frozen ? 0 : 1);
    ck_assert_double_gt(opening_db(instance, &scene), expected.removed_db);
    const double end_s = fmax(1, 2 * expected.opening_s);
    play(instance, &scene, expected.opening_s, end_s);
    ck_assert_double_gt(removed_db(&scene, expected.opening_s, end_s), expected.removed_db);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

START_TEST(it_holds_the_delay)
{
    const Scene scene = sparse_scene(voice(RATE, 8, 1), 0.7);
    Instance* teacher = start_trained(&scene);
    State state = saved(teacher);

    Instance* instance = reopened(&scene, &state);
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
    Instance* instance = reopened(&after, &state);
    set(instance, "adapt", 0);
    play(instance, &after, 0, 0.5);
    ck_assert_double_gt(removed_db(&after, 0, 0.5), 30);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

/* Two microphones that hear each other once, a time later that is whole frames at both rates. */
static Scene two_voices(Source* source, double rate, double seconds)
{
    Scene scene = job_scene(PLUGIN_BLEED_2, rate, seconds);
    const Signal nothing = silence(rate, seconds);
    scene.wanted[0] = spliced(source(rate, seconds, 1), nothing, seconds / 2);
    scene.wanted[1] = spliced(nothing, source(rate, seconds, 2), seconds / 2);
    for (int m = 0; m < 2; ++m) {
        scene.echo[m] = scaled(delayed(scene.wanted[!m], 0.005), -12 - 3 * m);
        scene.primary[m] = mixed(scene.echo[m], scene.wanted[m]);
    }
    return scene;
}

static Scene scene_at_any_rate(PluginId id, Source* source, double rate, double seconds)
{
    if (id == PLUGIN_FEEDBACK) {
        return loop_scene(source(rate, seconds, 1), -3);
    }
    return id == PLUGIN_HUM ? job_scene(id, rate, seconds) : two_voices(source, rate, seconds);
}

START_TEST(every_other_job_restores_at_another_rate)
{
    const PluginId id = ONE_OF_EACH_JOB[_i / 2];
    const Scene before = scene_at_any_rate(id, white_noise, _i % 2 ? 16000 : 24000, 4);
    State state = learn(&before);

    const Scene after = scene_at_any_rate(id, dull_noise, _i % 2 ? 24000 : 16000, 1);
    Instance* instance = reopened(&after, &state);
    set(instance, "adapt", 0);
    play(instance, &after, 0, 1);
    ck_assert_double_gt(removed_db(&after, 0, 1), expectation(id).removed_db);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

/* Ardour restores, probes the latency, and may save again before any sound has played. */
START_TEST(it_survives_until_it_is_used)
{
    const PluginId id = ONE_OF_EACH_JOB[_i];
    const Scene scene = noise_scene(id);
    State state = learn(&scene);
    Instance* instance = make_plugin(id, scene.layout.rate, NULL);
    ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    State again = saved(instance);
    assert_same_state(&again, &state);

    const Signal nothing = silence(scene.layout.rate, 1);
    const Scene probe = mono_scene(nothing, nothing, nothing);
    set(instance, "reset", 1); /* as Ardour stores a trigger that was used */
    for (int i = 0; i < 2; ++i) {
        instance_activate(instance);
        play(instance, &probe, 0, 1);
        instance_deactivate(instance);
    }
    instance_activate(instance);
    ck_assert_double_gt(opening_db(instance, &scene), expectation(id).removed_db);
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
    instances[1] = reopened(&scene, &state);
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
    const PluginId id = ONE_OF_EACH_JOB[_i];
    const Scene scene = noise_scene(id);
    State state = learn(&scene);
    Instance* instance = make_plugin(id, scene.layout.rate, NULL);
    instance_activate(instance);
    set(instance, "adapt", 0);
    play(instance, &scene, 0, 0.5);
    ck_assert_int_eq(instance_restore(instance, &state), LV2_STATE_SUCCESS);
    play(instance, &scene, 0.5, 1);
    ck_assert(instance->plugin->preset_count > 0 || id == PLUGIN_HUM);
    for (uint32_t i = 0; i < instance->plugin->preset_count; ++i) {
        load_preset(instance, &instance->plugin->presets[i]);
    }
    play(instance, &scene, 1, 1.5);
    ck_assert_double_gt(removed_db(&scene, 0.6, 1.5), expectation(id).removed_db);
    instance_free(instance);
    state_clear(&state);
}
END_TEST

/* While it runs or before activation, and with nothing in the state or a "keep" that is false. */
START_TEST(a_state_without_a_path_makes_it_as_new)
{
    const PluginId id = ONE_OF_EACH_JOB[_i < 4 ? 0 : _i / 2 - 1];
    const Scene scene = noise_scene(id);
    const Scene takes[] = {retake(scene), retake(scene)};
    Instance* instances[] = {start_trained(&scene), start_for(&scene)};
    int32_t no = 0;
    State empty = {{{STATE_KEEP_KEY, LV2_ATOM__Bool, &no, sizeof no, 0}}, .count = _i / 2 % 2};
    if (_i % 2 || id == PLUGIN_FEEDBACK) { /* in a running loop it is a reset */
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
    const Scene scene = noise_scene(ONE_OF_EACH_JOB[_i]);
    Instance* instance = start_trained(&scene);
    set(instance, "reset", 1);
    play_block(instance, &scene, 0, 1);
    State state = saved(instance);
    instance_free(instance);

    instance = reopened(&scene, &state);
    set(instance, "adapt", 0);
    const double removed = opening_db(instance, &scene);
    ck_assert(plugin_id(&scene) == PLUGIN_FEEDBACK || fabs(removed) < 1e-3);
    instance_free(instance);

    instance = start_for(&scene);
    State empty = saved(instance);
    assert_same_state(&state, &empty);
    state_clear(&empty);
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
    warm_serve(tests);
    tcase_add_loop_test(tests, a_reopened_session_cancels_at_once_and_goes_on, 0,
                        PLUGIN_COUNT + JOBS);
    tcase_add_test(tests, it_holds_the_delay);
    tcase_add_loop_test(tests, it_restores_at_another_rate, 0, 3);
    tcase_add_loop_test(tests, every_other_job_restores_at_another_rate, 2, 2 * JOBS);
    tcase_add_loop_test(tests, it_survives_until_it_is_used, 0, JOBS);
    tcase_add_test(tests, a_second_export_is_that_of_the_reopened_session);
    tcase_add_loop_test(tests, a_running_instance_takes_it_up_and_every_preset_leaves_it, 0, JOBS);
    tcase_add_loop_test(tests, a_state_without_a_path_makes_it_as_new, 0, 2 + 2 * JOBS);
    tcase_add_loop_test(tests, a_reset_is_saved_at_once, 0, JOBS);
    tcase_add_test(tests, a_session_of_version_1_still_opens);
    return "state";
}
