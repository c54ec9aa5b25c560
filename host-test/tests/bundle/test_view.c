/* What a plugin shows its window is true of the scene that it hears. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/screen.h"
#include "host-test/tests/bundle/support/warm.h"

static const double RATE = 16000;
static const double LOOK_S = 0.25;

static View watch(Instance* instance, const Scene* scene, double from, double to)
{
    View view = look(instance);
    for (int i = 0; i < lround((to - from) / LOOK_S); ++i) {
        play(instance, scene, from + i * LOOK_S, from + (i + 1) * LOOK_S);
        view = look(instance);
    }
    return view;
}

static View watch_afresh(const Scene* scene)
{
    Instance* instance = start_for(scene);
    const View view = watch(instance, scene, 0, duration(scene));
    instance_free(instance);
    return view;
}

static float newest(const View* view, Trace trace)
{
    return view->history[trace][VIEW_COLUMNS - 1];
}

static int highest(const float values[], int count)
{
    int best = 0;
    for (int i = 1; i < count; ++i) {
        best = values[i] > values[best] ? i : best;
    }
    return best;
}

/* A frozen path, and an echo that then changes by a known part. The talker pauses for breath. */
START_TEST(the_estimate_holds_under_a_talker)
{
    const Signal x = white_noise(RATE, 10, 1);
    const Signal echo = convolved(x, room(RATE, 0.05, 2));
    const Signal stray = scaled(convolved(x, room(RATE, 0.05, 3)), -20 - 20 * _i);
    const Signal talker = voice(RATE, 10, 4);
    for (size_t n = 0; n < talker.frames; ++n) {
        talker.samples[n] *= (float)((double)n > 3 * RATE && fmod((double)n / RATE, 1.5) < 1);
    }
    const Scene scene = mono_scene(x, spliced(echo, mixed(echo, stray), 3), talker);
    Instance* instance = start_for(&scene);
    play(instance, &scene, 0, 3);
    set(instance, "adapt", 0);
    const View view = watch(instance, &scene, 3, 10);
    ck_assert_double_lt(view.down_db, removed_db(&scene, 6, 10) + 2);
    ck_assert_double_gt(view.down_db,
                        removed_db(&scene, 6, 10) - 6); /* soft speech passes for a gap */
    ck_assert_float_lt(instance_get(instance, "reduction"), 8);
    instance_free(instance);
}
END_TEST

START_TEST(the_estimate_counts_the_tail_that_outlasts_the_path)
{
    const Signal x = voice(RATE, 8, 1);
    const Scene scene = mono_scene(x, convolved(x, room(RATE, 0.5, 2)), silence(RATE, 8));
    const double estimate_db = watch_afresh(&scene).down_db;
    ck_assert_double_eq_tol(estimate_db, removed_db(&scene, 5, 8), 3);
}
END_TEST

/* The talker's treble is no residue of the hum. */
START_TEST(the_estimate_leaves_out_bands_with_nothing_to_remove)
{
    const Signal talker = spliced(voice(RATE, 8, 1), silence(RATE, 8), 6.5);
    const Scene scene =
        hum_scene(mains_buzz(RATE, 8, 50, 0), mixed(talker, scaled(white_noise(RATE, 8, 1), -50)));
    ck_assert_float_gt(watch_afresh(&scene).down_db, 30);
}
END_TEST

/* The traces mean the same whatever is listened to, and however late it comes. */
START_TEST(the_traces_have_the_levels_of_the_signals)
{
    const Signal x = white_noise(RATE, 3, 1);
    const Signal wanted =
        mixed(scaled(white_noise(RATE, 3, 2), -10), scaled(sine(RATE, 3, 1000), -18));
    const Scene scene = mono_scene(x, delayed(x, 0.01), wanted);
    Instance* instance = start_for(&scene);
    set(instance, "monitor", (float)(_i == 1));
    set(instance, "lookahead", _i == 2 ? 20 : 0);
    const View view = watch(instance, &scene, 0, 3);
    ck_assert_double_eq_tol(newest(&view, TRACE_INPUT), level_db(scene.primary[0], 2, 3), 1);
    ck_assert_double_eq_tol(newest(&view, TRACE_OUTPUT), level_db(scene.wanted[0], 2, 3), 1);
    ck_assert_double_eq_tol(newest(&view, TRACE_REMOVED), level_db(scene.echo[0], 2, 3), 1);
    const int band = highest(view.spectrum[TRACE_OUTPUT], VIEW_BANDS);
    ck_assert_double_eq_tol(view_band_hz(band + 0.5), 1000, 50);
    instance_free(instance);
}
END_TEST

START_TEST(says_whether_the_room_outlasts_the_path)
{
    const Signal x = white_noise(RATE, 3, 1);
    const Scene scene =
        mono_scene(x, convolved(x, room(RATE, _i ? 0.6 : 0.1, 2)), silence(RATE, 3));
    const Sketch sketch = watch_afresh(&scene).sketch;
    ck_assert_double_eq_tol(sketch.span_ms, 1000 * SMALL_ORDER_S, 10);
    ck_assert_int_eq(sketch.outlasted, _i);
}
END_TEST

START_TEST(shows_who_leaks_into_whom)
{
    Scene scene = taking_turns(2, RATE, 3);
    scene.primary[0] = scene.wanted[0];
    const Sketch sketch = watch_afresh(&scene).sketch;
    ck_assert_uint_eq(sketch.count, 2);
    ck_assert_double_eq_tol(sketch.db[0 * 2 + 1], -12, 2);
    ck_assert_double_lt(sketch.db[1 * 2 + 0], -40);
}
END_TEST

START_TEST(shows_the_loop_against_the_howling_point)
{
    const Scene scene = loop_scene(white_noise(MIN_RATE, 5, 1), 3);
    const Sketch sketch = watch_afresh(&scene).sketch;
    ck_assert_double_eq_tol(sketch.db[highest(sketch.db, VIEW_BANDS)], 3, 2);
}
END_TEST

START_TEST(shows_the_harmonics)
{
    const Scene scene = job_scene(PLUGIN_HUM, RATE, 4);
    const Sketch sketch = watch_afresh(&scene).sketch;
    for (int k = 1; k <= 12; ++k) {
        ck_assert_double_eq_tol(sketch.db[k - 1], 20 * log10(LEVEL / k / sqrt(2)), 1.5);
    }
    ck_assert_double_lt(sketch.db[15], -70);
}
END_TEST

START_TEST(nothing_is_recorded_while_nobody_looks)
{
    const Scene scene = job_scene(PLUGIN_HUM, RATE, 5);
    Instance* instance = start_for(&scene);
    play(instance, &scene, 0, 1);
    ck_assert_uint_eq(look(instance).columns, 0);
    const uint32_t columns = watch(instance, &scene, 1, 2).columns;
    ck_assert_uint_gt(columns, 8);
    play(instance, &scene, 2, 4);
    ck_assert_uint_eq(look(instance).columns, columns);
    ck_assert_uint_gt(watch(instance, &scene, 4, 5).columns, columns + 8);
    instance_free(instance);
}
END_TEST

START_TEST(looking_leaves_the_sound_alone)
{
    const Scene scene = job_scene(ONE_OF_EACH_JOB[_i], MIN_RATE, 1);
    const Scene unseen = retake(scene);
    ck_assert_uint_gt(watch_afresh(&scene).columns, 0);
    Instance* instance = start_for(&unseen);
    for (int i = 0; i < 4; ++i) {
        play(instance, &unseen, i * LOOK_S, (i + 1) * LOOK_S);
    }
    assert_same_output(&scene, &unseen);
    instance_free(instance);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_loop_test(tests, the_estimate_holds_under_a_talker, 0, 2);
    tcase_add_test(tests, the_estimate_counts_the_tail_that_outlasts_the_path);
    tcase_add_test(tests, the_estimate_leaves_out_bands_with_nothing_to_remove);
    tcase_add_loop_test(tests, the_traces_have_the_levels_of_the_signals, 0, 3);
    tcase_add_loop_test(tests, says_whether_the_room_outlasts_the_path, 0, 2);
    tcase_add_test(tests, shows_who_leaks_into_whom);
    tcase_add_test(tests, shows_the_loop_against_the_howling_point);
    tcase_add_test(tests, shows_the_harmonics);
    tcase_add_test(tests, nothing_is_recorded_while_nobody_looks);
    tcase_add_loop_test(tests, looking_leaves_the_sound_alone, 0, JOBS);
    return "view";
}
