/* What each control does while audio runs. */
#include "host-test/tests/bundle/support/rig.h"
#include "host-test/tests/bundle/support/warm.h"

#include "dsp/base/settings.h"

#include <math.h>
#include <string.h>

static const double RATE = 16000;
static const double LEARNED_S = 2; /* when a test begins to move controls */

static Scene noise_scene(double seconds)
{
    return room_scene(variant(MONO, RATE), seconds, white_noise, -INFINITY);
}

static Instance* start_learned(const Scene* scene)
{
    Instance* instance = start_small(scene->layout);
    play(instance, scene, 0, LEARNED_S);
    return instance;
}

/* Noise below some 100 Hz, in which any step stands out. */
static Signal rumble(double rate, double seconds, uint64_t seed)
{
    Signal window = silence(rate, 0.012);
    for (size_t n = 0; n < window.frames; ++n) {
        window.samples[n] = (float)pow(sin(M_PI * (double)n / (double)window.frames), 2);
    }
    return levelled(convolved(white_noise(rate, seconds, seed), window));
}

static double largest_step(Signal x)
{
    const Signal steps = delayed(x, 1 / x.rate);
    for (size_t n = 0; n < x.frames; ++n) {
        steps.samples[n] = (double)n < LEARNED_S * x.rate ? 0 : x.samples[n] - steps.samples[n];
    }
    return largest(steps);
}

static const struct {
    const char* symbol;
    float value;
} CHANGES[] = {
    {"enabled", 0},   {"monitor", 1},    {"reset", 1},      {"adapt", 0},         {"order", 16},
    {"order", 65536}, {"algorithm", 1},  {"algorithm", 10}, {"forgetting", 0.5F}, {"protect", 0},
    {"align", 0},     {"lookahead", 20}, {"nonlinear", 1},  {"suppress", 40},     {"delay", 300},
};

/* Each change is made and taken back three times, so that no zero crossing hides a step. */
START_TEST(changes_do_not_click)
{
    const Signal reference = rumble(RATE, 3.5, 1);
    const Signal wanted = scaled(sine(RATE, 3.5, 170), -20);
    const Scene scene = mono_scene(reference, delayed(reference, 0.004), wanted);
    const char* symbol = CHANGES[_i].symbol;
    Instance* instance = start_learned(&scene);
    if (strcmp(symbol, "delay") == 0) {
        set(instance, "align", 0);
    }
    const float before = instance_get(instance, symbol);
    for (int turn = 0; turn < 6; ++turn) {
        set(instance, symbol, turn % 2 ? before : CHANGES[_i].value);
        play(instance, &scene, LEARNED_S + 0.25 * turn, LEARNED_S + 0.25 * (turn + 1));
    }
    const double allowed = 2.5 * largest_step(scene.primary[0]);
    ck_assert_double_lt(allowed, LEVEL / 2); /* or a hard switch would pass */
    ck_assert_msg(largest_step(scene.out[0]) < allowed, "%s at %g steps by %g, not under %g",
                  symbol, CHANGES[_i].value, largest_step(scene.out[0]), allowed);
    instance_free(instance);
}
END_TEST

START_TEST(bypass_passes_the_primary_and_keeps_the_path)
{
    const Scene scene = noise_scene(3.2);
    Instance* instance = start_learned(&scene);
    set(instance, "enabled", 0);
    play(instance, &scene, 2, 3);
    assert_same_signal(excerpt(scene.out[0], 2.1, 3), excerpt(scene.primary[0], 2.1, 3));
    ck_assert_float_eq(instance_get(instance, "status"), STATUS_BYPASSED);
    set(instance, "enabled", 1);
    play(instance, &scene, 3, 3.2);
    ck_assert_double_gt(removed_db(&scene, 3.1, 3.2), 30);
    instance_free(instance);
}
END_TEST

START_TEST(monitor_plays_what_is_removed)
{
    const Scene scene = room_scene(variant(MONO, RATE), 3, white_noise, -10);
    Instance* instance = start_learned(&scene);
    set(instance, "monitor", 1);
    play(instance, &scene, 2, 3);
    ck_assert_double_gt(above_error_db(scene.echo[0], scene.out[0], scene.echo[0], 2.1, 3), 25);
    instance_free(instance);
}
END_TEST

START_TEST(a_frozen_path_cancels_and_learns_nothing)
{
    const Scene still = noise_scene(5);
    const Signal moved = convolved(still.reference[0], room(RATE, 0.05, 99));
    const Signal echo = spliced(spliced(still.echo[0], moved, 2.5), still.echo[0], 4.5);
    const Scene scene = mono_scene(still.reference[0], echo, still.wanted[0]);
    Instance* instance = start_learned(&scene);
    set(instance, "adapt", 0);
    play(instance, &scene, 2, 2.5);
    ck_assert_float_eq(instance_get(instance, "status"), STATUS_FROZEN);
    play(instance, &scene, 2.5, 5);
    ck_assert_double_gt(removed_db(&scene, 2, 2.5), 30);
    ck_assert_double_lt(removed_db(&scene, 4, 4.5), 3);
    ck_assert_double_gt(removed_db(&scene, 4.8, 5), 30);
    instance_free(instance);
}
END_TEST

/* Ardour leaves a trigger at 1. */
START_TEST(reset_forgets_on_its_rising_edge_only)
{
    const Scene scene = noise_scene(4.5);
    Instance* instance = start_learned(&scene);
    set(instance, "adapt", 0);
    set(instance, "reset", 1);
    play(instance, &scene, 2, 2.5);
    assert_same_signal(excerpt(scene.out[0], 2.3, 2.5), excerpt(scene.primary[0], 2.3, 2.5));
    set(instance, "adapt", 1);
    play(instance, &scene, 2.5, 4.5);
    ck_assert_double_gt(removed_db(&scene, 4, 4.5), 30);
    instance_free(instance);
}
END_TEST

START_TEST(another_order_keeps_the_path)
{
    const float orders[] = {1200, 4096, MAX_ORDER_48K};
    const Scene scene = noise_scene(2.5);
    Instance* instance = start_learned(&scene);
    set(instance, "order", orders[_i]);
    play(instance, &scene, 2, 2.5);
    ck_assert_float_eq(instance_get(instance, "taps"), orders[_i]);
    ck_assert_double_gt(removed_db(&scene, 2, 2.5), 30);
    instance_free(instance);
}
END_TEST

START_TEST(latency_is_the_true_delay)
{
    Scene scene = noise_scene(0.5);
    scene.reference[0] = (Signal){0};
    Instance* instance = start(scene.layout);
    set(instance, "lookahead", _i & 1 ? MAX_LOOKAHEAD_MS : 0);
    set(instance, "suppress", _i & 2 ? 60 : 0);
    play_block(instance, &scene, 0, 0);
    const float announced = instance_get(instance, "latency");
    play(instance, &scene, 0, 0.5);
    const Signal late = delayed(scene.primary[0], announced / RATE);
    ck_assert_float_eq(instance_get(instance, "latency"), announced);
    ck_assert_double_gt(above_error_db(late, scene.out[0], late, 0, 0.5), 60);
    ck_assert_double_le(announced / RATE, (_i & 1 ? 0.05 : 0) + (_i & 2 ? 0.01 : 0) + 1e-9);
    instance_free(instance);
}
END_TEST

START_TEST(memory_is_the_forgetting_time)
{
    const Scene scene = noise_scene(0.1);
    Instance* instance = start(scene.layout);
    set(instance, "forgetting", expf(-0.1F / 5));
    play(instance, &scene, 0, 0.05);
    ck_assert_float_eq_tol(instance_get(instance, "memory"), 5, 0.01);
    set(instance, "forgetting", 1);
    play(instance, &scene, 0.05, 0.1);
    ck_assert_float_eq(instance_get(instance, "memory"), 3600);
    instance_free(instance);
}
END_TEST

START_TEST(values_are_held_to_their_range)
{
    const float given[] = {NAN, INFINITY, -3, 99.6F};
    const float taps[] = {(float)DEFAULT_SETTINGS.order, MAX_ORDER_48K, 1, 100};
    const Scene scene = noise_scene(0.1);
    Instance* instance = start(scene.layout);
    set(instance, "order", given[_i]);
    play(instance, &scene, 0, 0.1);
    ck_assert_float_eq(instance_get(instance, "taps"), taps[_i]);
    instance_free(instance);
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_loop_test(tests, changes_do_not_click, 0, sizeof CHANGES / sizeof *CHANGES);
    tcase_add_test(tests, bypass_passes_the_primary_and_keeps_the_path);
    tcase_add_test(tests, monitor_plays_what_is_removed);
    tcase_add_test(tests, a_frozen_path_cancels_and_learns_nothing);
    tcase_add_test(tests, reset_forgets_on_its_rising_edge_only);
    tcase_add_loop_test(tests, another_order_keeps_the_path, 0, 3);
    tcase_add_loop_test(tests, latency_is_the_true_delay, 0, 4);
    tcase_add_test(tests, memory_is_the_forgetting_time);
    tcase_add_loop_test(tests, values_are_held_to_their_range, 0, 4);
    return "controls";
}
