/* Algorithms 1 to 12 under protection, as a user meets them. */
#include "host-test/tests/bundle/support/pool.h"

#define RATE POOL_RATE

enum {
    ORDER = 48
};

/* An echo that fits the order, of noise that differs between the references. */
static Scene short_scene(int which, double seconds, uint64_t room_seed)
{
    Scene scene = {.layout = variant(which, RATE)};
    for (uint32_t p = 0; p < scene.layout.primaries; ++p) {
        scene.echo[p] = silence(RATE, seconds);
        for (uint32_t r = 0; r < scene.layout.references; ++r) {
            scene.reference[r] = without_rumble(white_noise(RATE, seconds, 1 + r));
            const Signal path = room(RATE, ORDER / RATE / 2, room_seed + MAX_CHANNELS * p + r);
            scene.echo[p] = mixed(scene.echo[p], convolved(scene.reference[r], path));
        }
        scene.wanted[p] = scaled(white_noise(RATE, seconds, 20 + p), -60);
        scene.primary[p] = mixed(scene.echo[p], scene.wanted[p]);
    }
    return retake(scene);
}

static Instance* start_algorithm(const Scene* scene, int algorithm)
{
    Instance* instance = pool_start(scene->layout, algorithm);
    set(instance, "order", ORDER);
    set(instance, "align", 0);
    return instance;
}

static void play_all(const Scene* scene, int algorithm)
{
    Instance* instance = start_algorithm(scene, algorithm);
    play(instance, scene, 0, duration(scene));
}

/* The worst of the 50 ms windows between two times. */
static double worst_db(const Scene* scene, double from, double to)
{
    double worst = INFINITY;
    for (int i = 0; i < lround((to - from) / 0.05); ++i) {
        worst = fmin(worst, removed_db(scene, from + 0.05 * i, from + 0.05 * (i + 1)));
    }
    return worst;
}

START_TEST(cancels_in_all_three_plugins)
{
    for (int which = 0; which < VARIANTS; ++which) {
        const Scene scene = short_scene(which, 3, 10);
        play_all(&scene, _i);
        ck_assert_double_gt(removed_db(&scene, 2, 3), 40);
    }
}
END_TEST

START_TEST(cancels_with_two_equal_references)
{
    Scene scene = short_scene(MONO, 3, 10);
    scene.layout.references = 2;
    scene.reference[1] = scene.reference[0];
    play_all(&scene, _i);
    ck_assert_double_gt(removed_db(&scene, 2, 3), 40);
}
END_TEST

START_TEST(holds_the_path_under_a_loud_talker)
{
    const Scene quiet = short_scene(MONO, 6, 10);
    const Signal talker = delayed(scaled(voice(RATE, 6, 30), 10), 3);
    const Scene scene =
        mono_scene(quiet.reference[0], quiet.echo[0], mixed(quiet.wanted[0], talker));
    play_all(&scene, _i);
    ck_assert_double_gt(worst_db(&scene, 3, 6), 35);
}
END_TEST

START_TEST(leaves_a_talker_alone_when_there_is_no_echo)
{
    const Signal talker = voice(RATE, 5, 30);
    const Scene scene = mono_scene(voice(RATE, 5, 1), silence(RATE, 5), talker);
    play_all(&scene, _i);
    ck_assert_double_gt(above_error_db(talker, scene.out[0], talker, 0, 5), 20);
}
END_TEST

START_TEST(follows_a_new_path)
{
    const Scene before = short_scene(MONO, 7, 10);
    const Signal echo = spliced(before.echo[0], short_scene(MONO, 7, 40).echo[0], 3);
    const Scene scene = mono_scene(before.reference[0], echo, before.wanted[0]);
    play_all(&scene, _i);
    ck_assert_double_gt(removed_db(&scene, 5, 7), 30);
}
END_TEST

/* The reference through a room that fits the order. */
static Scene heard(Signal reference, Signal talker)
{
    const Signal echo = convolved(reference, room(RATE, ORDER / RATE / 2, 10));
    const Signal hiss = scaled(white_noise(RATE, (double)echo.frames / RATE, 20), -60);
    return mono_scene(reference, echo, mixed(hiss, talker));
}

/* The talker is as loud as the echo and talks on. Its pause before the far end begins must not
 * pass for a well cancelled echo. */
START_TEST(learns_a_voice_through_a_talker_who_spoke_first)
{
    const Signal noise_floor = scaled(white_noise(RATE, 6, 2), -55);
    const Signal talker =
        spliced(spliced(voice(RATE, 6, 30), silence(RATE, 6), 1), voice(RATE, 6, 30), 3);
    const Scene scene = heard(spliced(noise_floor, voice(RATE, 6, 1), 3), talker);
    play_all(&scene, _i);
    ck_assert_double_gt(removed_db(&scene, 4, 6), _i <= ALGORITHM_KALMAN              ? 28
                                                  : _i == ALGORITHM_AFFINE_PROJECTION ? 7
                                                                                      : 15);
}
END_TEST

START_TEST(learns_from_a_reference_that_is_40_db_too_quiet)
{
    Scene scene = heard(voice(RATE, 5, 1), silence(RATE, 5));
    scene.reference[0] = scaled(scene.reference[0], -40);
    play_all(&scene, _i);
    ck_assert_double_gt(removed_db(&scene, 4, 5), 35);
}
END_TEST

/* The same tone is on both inputs, and is cancelled far more deeply than what follows. */
START_TEST(learns_a_path_after_a_test_tone)
{
    const Signal tone = scaled(sine(RATE, 7, 1000), 15);
    Scene scene = heard(without_rumble(white_noise(RATE, 7, 1)), silence(RATE, 7));
    scene.reference[0] = spliced(tone, scene.reference[0], 4);
    scene.primary[0] = spliced(tone, scene.primary[0], 4);
    play_all(&scene, _i);
    ck_assert_double_gt(removed_db(&scene, 6, 7), 28);
}
END_TEST

START_TEST(follows_the_volume)
{
    const Scene before = heard(voice(RATE, 5, 1), silence(RATE, 5));
    const Signal echo = spliced(before.echo[0], scaled(before.echo[0], 6), 3);
    const Scene scene = mono_scene(before.reference[0], echo, before.wanted[0]);
    play_all(&scene, _i);
    ck_assert_double_gt(removed_db(&scene, 4, 5), 30);
}
END_TEST

START_TEST(learns_nothing_from_a_muted_microphone)
{
    const Scene live = short_scene(MONO, 6, 10);
    Scene scene = live;
    scene.primary[0] = spliced(spliced(live.primary[0], silence(RATE, 6), 2), live.primary[0], 5);
    play_all(&scene, _i);
    ck_assert_double_gt(removed_db(&scene, 5.3, 5.5), 30);
}
END_TEST

START_TEST(a_frozen_path_cancels_and_does_not_move)
{
    const Scene scene = short_scene(STEREO, 3, 10);
    const Scene other = short_scene(STEREO, 1, 40);
    for (int protect = 0; protect < 2; ++protect) {
        Instance* instance = start_algorithm(&scene, _i);
        set(instance, "protect", (float)protect);
        play(instance, &scene, 0, 2);
        set(instance, "adapt", 0);
        play(instance, &other, 0, 1);
        play(instance, &scene, 2, 3);
        ck_assert_double_lt(removed_db(&other, 0.5, 1), 3);
        ck_assert_double_gt(worst_db(&scene, 2.5, 3), 35);
    }
}
END_TEST

/* To a longer order, through every algorithm, and back to the first. */
START_TEST(switching_carries_the_path_over_without_a_burst)
{
    const Scene scene = short_scene(STEREO_REF, 5.25, 10);
    Instance* instance = start_algorithm(&scene, ALGORITHM_RLS);
    set(instance, "protect", (float)_i);
    play(instance, &scene, 0, 2);
    set(instance, "order", ORDER + 17);
    for (int turn = 0; turn < ALGORITHM_COUNT; ++turn) {
        set(instance, "algorithm", (float)(ALGORITHM_RLS + turn % (ALGORITHM_COUNT - 1)));
        play(instance, &scene, 2 + 0.25 * turn, 2.25 + 0.25 * turn);
    }
    ck_assert_double_gt(worst_db(&scene, 2, 5.25), 50);
}
END_TEST

/* The reference falls silent on the way, and the loud end makes LMS diverge without protection. */
START_TEST(output_does_not_depend_on_the_block_size)
{
    Scene scene = short_scene(STEREO, 1, 10);
    for (int r = 0; r < MAX_CHANNELS; ++r) {
        const Signal x = scene.reference[r];
        scene.reference[r] = spliced(spliced(x, silence(RATE, 1), 0.5), scaled(x, 20), 0.701);
    }
    for (int protect = 0; protect < 2; ++protect) {
        const Scene takes[] = {retake(scene), retake(scene)};
        for (int cut = 0; cut < 2; ++cut) {
            Instance* instance = start_algorithm(&scene, _i);
            set(instance, "protect", (float)protect);
            for (uint32_t n = 0, block = 0; n < RATE; n += block) {
                block = (uint32_t)fmin(cut ? 1 + n % 23 : 1000, RATE - n);
                play_block(instance, &takes[cut], n, block);
            }
        }
        assert_same_output(&takes[0], &takes[1]);
    }
}
END_TEST

START_TEST(reports_its_cap_and_runs_at_it)
{
    static const float caps[ALGORITHM_COUNT][MAX_CHANNELS] = {
        {0},          {128, 128},   {128, 128}, {1024, 1024}, {1024, 1024},   {256, 192},
        {4096, 2048}, {4096, 1536}, {128, 80},  {2048, 2048}, {16384, 12288}, {16384, 12288},
        {64, 48}};
    for (int which = MONO; which <= STEREO; which += STEREO) {
        const Scene scene = short_scene(which, 0.5, 10);
        Instance* instance = start_algorithm(&scene, _i);
        set(instance, "order", MAX_ORDER_48K);
        play(instance, &scene, 0, 0.5);
        ck_assert_float_eq(instance_get(instance, "taps"), caps[_i][scene.layout.references - 1]);
        ck_assert_double_gt(removed_db(&scene, 0.4, 0.5), -0.5);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    pool_serve(tests);
    const TTest* const each[] = {cancels_in_all_three_plugins,
                                 cancels_with_two_equal_references,
                                 holds_the_path_under_a_loud_talker,
                                 leaves_a_talker_alone_when_there_is_no_echo,
                                 follows_a_new_path,
                                 follows_the_volume,
                                 learns_a_voice_through_a_talker_who_spoke_first,
                                 learns_from_a_reference_that_is_40_db_too_quiet,
                                 learns_a_path_after_a_test_tone,
                                 learns_nothing_from_a_muted_microphone,
                                 a_frozen_path_cancels_and_does_not_move,
                                 output_does_not_depend_on_the_block_size,
                                 reports_its_cap_and_runs_at_it,
                                 NULL};
    for (int i = 0; each[i]; ++i) {
        tcase_add_loop_test(tests, each[i], ALGORITHM_RLS, ALGORITHM_COUNT);
    }
    tcase_add_loop_test(tests, switching_carries_the_path_over_without_a_burst, 0, 2);
    return "algorithms";
}
