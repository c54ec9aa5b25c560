/* What makes library versions of these algorithms blow up. */
#include "host-test/tests/bundle/support/pool.h"

#define RATE POOL_RATE

enum {
    SHORT_ORDER = 40
};

/* The output of a primary at full scale, less an estimate as large, with room for a transient. */
static const double BOUND = 4;

static Signal path(uint64_t seed)
{
    return room(RATE, SHORT_ORDER / RATE / 2, seed);
}

static Scene heard(Signal reference, uint64_t room_seed)
{
    const Signal hiss = scaled(white_noise(RATE, (double)reference.frames / RATE, 20), -60);
    return mono_scene(reference, convolved(reference, path(room_seed)), hiss);
}

/* Takes each sample at random from two values. */
static Signal either(float a, float b, uint64_t seed)
{
    const Signal x = silence(RATE, 1);
    for (size_t n = 0; n < x.frames; ++n) {
        x.samples[n] = random_uniform(&seed) < 0.5 ? a : b;
    }
    return x;
}

static Scene unrelated(float a, float b)
{
    return mono_scene(either(a, b, 1), either(a, b, 2), silence(RATE, 1));
}

static void endure(Instance* instance, Scene scene, double bound)
{
    play(instance, &scene, 0, duration(&scene));
    ck_assert_double_le(largest(scene.out[0]), bound);
}

static void torture(Instance* instance, double seconds, double bound)
{
    const Signal nothing = silence(RATE, seconds);
    endure(instance, mono_scene(nothing, nothing, nothing), bound);
    endure(instance, heard(sine(RATE, seconds, 440), 10), bound);
    endure(instance, unrelated(0.5F, 0.5F), bound);
    endure(instance, unrelated(-1, 1), bound);
    endure(instance, unrelated(-1e-40F, 1e-42F), bound);
    endure(instance, unrelated(NAN, 0.1F), bound);
    endure(instance, unrelated(INFINITY, -INFINITY), bound);
}

static double removed_after(Instance* instance, double seconds, uint64_t room_seed)
{
    const Scene scene = heard(without_rumble(white_noise(RATE, seconds + 1, 3)), room_seed);
    endure(instance, scene, INFINITY);
    return removed_db(&scene, seconds, seconds + 1);
}

/* At this rate the default order is two seconds long, over which LMS and NLMS gain only 3 dB
 * a second. So the path is first learned at a short order. */
START_TEST(cancels_again_with_default_controls)
{
    Instance* instance = pool_start(variant(MONO, RATE), _i);
    const float order = instance_get(instance, "order");
    set(instance, "order", SHORT_ORDER);
    ck_assert_double_gt(removed_after(instance, 2, 10), 40);
    set(instance, "order", order);
    torture(instance, 60, BOUND);
    ck_assert_double_gt(removed_after(instance, 3, 10),
                        _i == ALGORITHM_NLMS || _i == ALGORITHM_LMS ? 6 : 25);
}
END_TEST

/* Without protection the memory is 43 ms, so that 10 s are hundreds of time constants. */
START_TEST(learns_a_new_path_afterwards)
{
    for (int protect = 0; protect < 2; ++protect) {
        Instance* instance = pool_start(variant(MONO, RATE), _i);
        set(instance, "order", SHORT_ORDER);
        set(instance, "align", 0);
        set(instance, "protect", (float)protect);
        set(instance, "forgetting", protect ? 0.99F : 0.1F);
        if (_i == ALGORITHM_SLIDING_WINDOW && !protect) {
            /* Its prior never fades, and by default is 39 dB under so short a window. */
            set(instance, "regularization", 1e-6F);
        }
        ck_assert_double_gt(removed_after(instance, 2, 10), 40);
        torture(instance, 10, protect ? BOUND : 101);
        ck_assert_double_gt(removed_after(instance, 4, 40), 30);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    pool_serve(tests);
    tcase_add_loop_test(tests, cancels_again_with_default_controls, ALGORITHM_RLS, ALGORITHM_COUNT);
    tcase_add_loop_test(tests, learns_a_new_path_afterwards, ALGORITHM_RLS, ALGORITHM_COUNT);
    return "tortured algorithms";
}
