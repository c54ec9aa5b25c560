/* 10^8 samples of recorded speech through each time-domain algorithm, with and without protection.
 * One programme repeats, so that every lap has the same work to do. $QUELL_SOAK_ORDER gives the
 * order. */
#include "dsp/base/settings.h"
#include "host-test/tests/bundle/support/rig.h"

#include <glob.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    RATE = 16000,
    LAP_S = 25,
    LAPS = 250,
    SETTLING_LAPS = 2,
    PATH_TAPS = 24,
};

static const char VOICES[] = "/usr/share/pocketsphinx/test/data/librivox/*.wav";
static const double LEAST_DB = 40; /* removed in any lap */

/* Once its start is forgotten, an exact recursion gives the same error in every lap. Rounding that
 * built up would show here long before it spoiled the cancellation. */
static const double SAME_DB = 80;

/* The recordings end to end, as a loudspeaker plays them, and silence after them. */
static Signal speech(void)
{
    const Signal x = silence(RATE, LAP_S);
    glob_t files;
    ck_assert_msg(glob(VOICES, 0, NULL, &files) == 0, "nothing matches %s", VOICES);
    sf_count_t filled = 0;
    for (size_t i = 0; i < files.gl_pathc; ++i) {
        SF_INFO info = {0};
        SNDFILE* file = sf_open(files.gl_pathv[i], SFM_READ, &info);
        ck_assert(file && info.channels == 1 && info.samplerate == RATE);
        filled += sf_readf_float(file, x.samples + filled, (sf_count_t)x.frames - filled);
        sf_close(file);
    }
    globfree(&files);
    return without_rumble(x);
}

static Instance* start_soak(Algorithm algorithm, bool protect)
{
    const char* text = getenv("QUELL_SOAK_ORDER");
    const float order = text ? strtof(text, NULL) : 0;
    ck_assert_msg(order >= PATH_TAPS, "the order must be at least %d", PATH_TAPS);
    Instance* instance = start(variant(MONO, RATE));
    set(instance, "algorithm", (float)algorithm);
    set(instance, "order", order);
    set(instance, "protect", protect);
    set(instance, "align", 0);
    if (!protect) {
        set(instance, "forgetting", 0.9F); /* 1 s: a soak is 6600 time constants */
        set(instance, "step", algorithm == ALGORITHM_LMS ? 8 / order : 0.5F);
    }
    return instance;
}

static void soak(Algorithm algorithm, bool protect)
{
    const Signal x = speech();
    const Signal echo = levelled(convolved(x, white_noise(RATE, (double)PATH_TAPS / RATE, 1)));
    const Scene settled = mono_scene(x, echo, scaled(white_noise(RATE, LAP_S, 2), -60));
    const Scene scene = retake(settled);
    Instance* instance = start_soak(algorithm, protect);
    double removed = INFINITY;
    double same = INFINITY;
    for (int lap = 0; lap < LAPS; ++lap) {
        play(instance, lap < SETTLING_LAPS ? &settled : &scene, 0, LAP_S);
        if (lap >= SETTLING_LAPS) {
            ck_assert_double_lt(largest(scene.out[0]), largest(scene.primary[0]));
            removed = fmin(removed, removed_db(&scene, 0, LAP_S));
            same =
                fmin(same, above_error_db(settled.out[0], scene.out[0], settled.out[0], 0, LAP_S));
        }
    }
    instance_free(instance);
    printf("algorithm %2d, protect %d: the worst lap removes %.1f dB, and repeats to %.0f dB\n",
           algorithm, protect, removed, same);
    fflush(stdout);
    ck_assert_double_gt(removed, LEAST_DB);
    if (!protect && (algorithm <= ALGORITHM_FAST_ARRAY || algorithm == ALGORITHM_SLIDING_WINDOW)) {
        ck_assert_double_gt(same, SAME_DB);
    }
}

START_TEST(the_textbook_recursion_lasts)
{
    soak(_i, false);
}
END_TEST

START_TEST(the_protected_filter_lasts)
{
    soak(_i, true);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_set_timeout(tests, 0);
    tcase_add_loop_test(tests, the_textbook_recursion_lasts, ALGORITHM_RLS, ALGORITHM_COUNT);
    tcase_add_loop_test(tests, the_protected_filter_lasts, ALGORITHM_RLS, ALGORITHM_COUNT);
    return "soaked algorithms";
}
