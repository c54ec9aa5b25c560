/* The textbook filters through quell.h. */
#include "host-test/tests/library/live.h"
#include "host-test/tests/support/least_squares.h"

enum {
    ORDER = 6,
    FRAMES = 400,
    WINDOW = 100,
    SIZE = 2 * ORDER,
};

static const double LAMBDA = 1 - 1.0 / WINDOW;
static const double DELTA = 0.003;

typedef struct {
    Experiment data;
    double x[2 * FRAMES], d[FRAMES], error[FRAMES];
} Trial;

/* With two inputs. */
static Trial* trial(void)
{
    static Trial t;
    t.data = experiment((Layout){RATE, 1, 2}, FRAMES, ORDER, -30);
    for (int n = 0; n < FRAMES; ++n) {
        t.x[2 * n] = t.data.reference[0].samples[n];
        t.x[2 * n + 1] = t.data.reference[1].samples[n];
        t.d[n] = t.data.primary[0].samples[n];
    }
    return &t;
}

static QuellFilter* tuned(QuellAlgorithm algorithm)
{
    QuellFilter* filter = NULL;
    assert_ok(quell_filter_new(&filter, algorithm, ORDER, 2));
    assert_ok(quell_filter_set(filter, "lambda", LAMBDA));
    assert_ok(quell_filter_set(filter, "regularization", DELTA));
    return filter;
}

START_TEST(least_squares_forms_give_the_errors_of_a_batch_solve)
{
    const bool slides = _i > QUELL_FAST_ARRAY;
    Trial* t = trial();
    QuellFilter* filter = tuned(slides ? QUELL_SLIDING_WINDOW : _i);
    assert_ok(quell_filter_process(filter, t->x, t->d, t->error, FRAMES));
    double expected[FRAMES];
    batch_estimates(equations_begin(2, ORDER, DELTA, prior_taper(_i, LAMBDA)), &t->data, 0, LAMBDA,
                    0, expected);
    for (size_t n = 0; n < FRAMES; ++n) {
        if (slides) {
            expected[n] =
                window_estimate(equations_begin(2, ORDER, DELTA, 1), &t->data, 0, n, WINDOW);
        }
        ck_assert_double_eq_tol(t->error[n], t->d[n] - expected[n], 1e-10);
    }
    quell_filter_free(filter);
}
END_TEST

/* The second run is in place, in one call, and from weights of zero again. */
START_TEST(the_weights_give_the_next_error_and_reading_them_changes_nothing)
{
    Trial* t = trial();
    QuellFilter* filter = tuned(_i);
    for (size_t n = 0; n < FRAMES; ++n) {
        double w[SIZE];
        double x[SIZE];
        regressor(&t->data, ORDER, n, x);
        assert_ok(quell_filter_weights(filter, w));
        assert_ok(quell_filter_process(filter, t->x + 2 * n, t->d + n, t->error + n, 1));
        ck_assert_double_eq_tol(t->error[n], t->d[n] - inner(w, x, SIZE), 1e-10);
    }
    assert_ok(quell_filter_restart(filter, NULL));
    assert_ok(quell_filter_process(filter, t->x, t->d, t->d, FRAMES));
    ck_assert_mem_eq(t->d, t->error, sizeof t->d);
    quell_filter_free(filter);
}
END_TEST

START_TEST(weights_that_are_given_are_kept_through_a_long_silence)
{
    static const double nothing[2 * FRAMES];
    double given[SIZE];
    double kept[SIZE];
    for (int i = 0; i < SIZE; ++i) {
        given[i] = 0.1 * i;
    }
    QuellFilter* filter = tuned(_i);
    assert_ok(quell_filter_restart(filter, given));
    for (int i = 0; i < 500; ++i) { /* in which lambda^n would underflow */
        assert_ok(quell_filter_process(filter, nothing, nothing, NULL, FRAMES));
    }
    assert_ok(quell_filter_weights(filter, kept));
    for (int i = 0; i < SIZE; ++i) {
        ck_assert_double_eq_tol(kept[i], given[i], 1e-10);
    }
    quell_filter_free(filter);
}
END_TEST

START_TEST(divergence_is_reported_until_a_restart)
{
    Trial* t = trial();
    double w[SIZE];
    QuellFilter* filter = tuned(QUELL_LMS);
    assert_ok(quell_filter_set(filter, "step", 1e6));
    assert_gives(quell_filter_process(filter, t->x, t->d, t->error, FRAMES), QUELL_ERROR_DIVERGED);
    ck_assert_double_eq(t->error[FRAMES - 1], t->d[FRAMES - 1]);
    assert_gives(quell_filter_weights(filter, w), QUELL_ERROR_DIVERGED);
    assert_ok(quell_filter_set(filter, "step", 1));
    assert_gives(quell_filter_process(filter, t->x, t->d, NULL, 1), QUELL_ERROR_DIVERGED);
    assert_ok(quell_filter_restart(filter, NULL));
    assert_ok(quell_filter_process(filter, t->x, t->d, NULL, FRAMES));
    quell_filter_free(filter);
}
END_TEST

START_TEST(bad_input_is_refused_and_teaches_nothing)
{
    QuellFilter* filter = NULL;
    assert_gives(quell_filter_new(&filter, 0, 1, 1), QUELL_ERROR_ARGUMENT);
    assert_gives(quell_filter_new(&filter, QUELL_SLIDING_WINDOW + 1, 1, 1), QUELL_ERROR_ARGUMENT);
    assert_gives(quell_filter_new(&filter, QUELL_RLS, 1, 3), QUELL_ERROR_CHANNELS);
    assert_gives(quell_filter_new(&filter, QUELL_RLS, 0, 1), QUELL_ERROR_RANGE);
    assert_gives(quell_filter_new(&filter, QUELL_RLS, quell_filter_max_order(QUELL_RLS, 1) + 1, 1),
                 QUELL_ERROR_RANGE);
    assert_gives(quell_filter_weights(NULL, NULL), QUELL_ERROR_ARGUMENT);

    filter = tuned(QUELL_SLIDING_WINDOW);
    assert_ok(quell_filter_set(filter, "lambda", 1 - 1.0 / 12000));
    assert_gives(quell_filter_set(filter, "lambda", 1), QUELL_ERROR_RANGE);
    assert_gives(quell_filter_set(filter, "lambda", 0.5), QUELL_ERROR_RANGE);
    assert_gives(quell_filter_set(filter, "regularization", 0), QUELL_ERROR_RANGE);
    assert_gives(quell_filter_set(filter, "step", NAN), QUELL_ERROR_RANGE);
    assert_gives(quell_filter_set(filter, "mu", 1), QUELL_ERROR_NAME);
    Trial* t = trial();
    t->x[2 * FRAMES - 1] = INFINITY;
    assert_gives(quell_filter_process(filter, t->x, t->d, NULL, FRAMES), QUELL_ERROR_RANGE);
    assert_gives(quell_filter_restart(filter, t->x + 2 * FRAMES - SIZE), QUELL_ERROR_RANGE);
    double w[SIZE];
    assert_ok(quell_filter_weights(filter, w));
    ck_assert_double_eq(inner(w, w, SIZE), 0);
    quell_filter_free(filter);
}
END_TEST

const char* add_tests(TCase* tests)
{
    const int end = QUELL_SLIDING_WINDOW + 1;
    tcase_add_loop_test(tests, least_squares_forms_give_the_errors_of_a_batch_solve, QUELL_RLS,
                        QUELL_FAST_ARRAY + 2);
    tcase_add_loop_test(tests, the_weights_give_the_next_error_and_reading_them_changes_nothing,
                        QUELL_RLS, end);
    tcase_add_loop_test(tests, weights_that_are_given_are_kept_through_a_long_silence, QUELL_RLS,
                        end);
    tcase_add_test(tests, divergence_is_reported_until_a_restart);
    tcase_add_test(tests, bad_input_is_refused_and_teaches_nothing);
    return "library's filters";
}
