/* Sliding-window RLS against a batch solve of its window. */
#include "host-test/tests/support/bare.h"
#include "host-test/tests/support/suite.h"

#define RATE 8000.0

enum {
    ORDER = 11,
    LONGEST = 12000, /* frames, as docs/reference/algorithms.md states */
};

static Bare started(const Experiment* data, double window, size_t first)
{
    Bare bare = bare_make(data, isa_select(), 1 - 1 / window);
    bare_start(&bare, ALGORITHM_SLIDING_WINDOW, ORDER, first);
    return bare;
}

/* Learns up to frame n, and holds the weights, and then that frame's estimate, to the solve. */
static void assert_window(Bare* bare, size_t n, size_t window, double tolerance)
{
    const Experiment* data = bare->data;
    const uint32_t p = data->primaries - 1;
    Equations* equations = equations_begin(data->references, ORDER, bare->runner.filter.delta, 1);
    const double estimate = window_estimate(equations, data, p, n, window);
    double expected[DENSE_SIZE];
    double got[DENSE_SIZE];
    equations_solve(equations, expected);
    ck_assert(bare_run(bare, n, TICK));
    bare_weights(bare, p, got);
    for (uint32_t i = 0; i < equations->size; ++i) {
        ck_assert_double_eq_tol(got[i], expected[i], tolerance);
    }
    ck_assert(bare_run(bare, n + 1, TICK));
    ck_assert_double_eq_tol(bare->estimate[p][n], estimate, tolerance);
}

/* The first frames to leave have regressors from before the start. */
START_TEST(is_exact_from_a_start_in_mid_signal)
{
    const size_t first = 50;
    const size_t window = 40;
    const Experiment data = experiment((Layout){RATE, _i, _i}, 300, ORDER, -20);
    Bare bare = started(&data, (double)window, first);
    for (size_t n = first; n < 300; ++n) {
        assert_window(&bare, n, n - first < window ? n - first : window, 1e-10);
    }
    bare_free(&bare);
}
END_TEST

START_TEST(an_endless_memory_is_held_to_the_cap)
{
    const Experiment data = experiment((Layout){RATE, 1, 1}, 3 * LONGEST, ORDER, -20);
    Bare bare = started(&data, INFINITY, 0);
    for (size_t n = LONGEST + 1; n < 3 * LONGEST; n += LONGEST - 2) {
        assert_window(&bare, n, LONGEST, 1e-10);
    }
    bare_free(&bare);
}
END_TEST

START_TEST(follows_a_change_of_its_length)
{
    const Experiment data = experiment((Layout){RATE, 1, 1}, 1200, ORDER, -20);
    Bare bare = started(&data, 100, 0);
    assert_window(&bare, 249, 100, 1e-10);
    bare.runner.filter.lambda = 1 - 1.0 / 400;
    assert_window(&bare, 350, 200, 1e-10);
    assert_window(&bare, 799, 400, 1e-10);
    bare.runner.filter.lambda = 1 - 1.0 / 30;
    assert_window(&bare, 835, 30, 1e-10);
    bare_free(&bare);
}
END_TEST

/* A single factor would keep the rounding of the burst, and stay wrong by it for good. */
START_TEST(the_rounding_of_a_loud_burst_is_forgotten)
{
    Experiment data = experiment((Layout){RATE, 1, 1}, 1000, ORDER, -20);
    data.reference[0] = spliced(scaled(data.reference[0], 100), data.reference[0], 0.05);
    data.primary[0] = spliced(scaled(data.primary[0], 100), data.primary[0], 0.05);
    Bare bare = started(&data, 100, 0);
    assert_window(&bare, 750, 100, 1e-12);
    bare_free(&bare);
}
END_TEST

START_TEST(in_silence_it_returns_to_the_weights_that_it_began_with)
{
    Experiment data = experiment((Layout){RATE, 1, 1}, 1000, ORDER, -20);
    data.reference[0] = spliced(data.reference[0], silence(RATE, 1), 0.05);
    Bare bare = bare_make(&data, isa_select(), 0.99);
    bare.runner.filter.weights[0][3] = 0.25;
    bare_start(&bare, ALGORITHM_SLIDING_WINDOW, ORDER, 0);
    ck_assert(bare_run(&bare, 550, TICK));
    double w[ORDER];
    bare_weights(&bare, 0, w);
    for (int k = 0; k < ORDER; ++k) {
        ck_assert_double_eq_tol(w[k], k == 3 ? 0.25 : 0, 1e-10);
    }
    bare_free(&bare);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, is_exact_from_a_start_in_mid_signal, 1, MAX_CHANNELS + 1);
    tcase_add_test(tests, an_endless_memory_is_held_to_the_cap);
    tcase_add_test(tests, follows_a_change_of_its_length);
    tcase_add_test(tests, the_rounding_of_a_loud_burst_is_forgotten);
    tcase_add_test(tests, in_silence_it_returns_to_the_weights_that_it_began_with);
    return "sliding window";
}
