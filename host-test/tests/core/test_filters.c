/* What the least-squares forms promise beyond their a priori error. */
#include "dsp/adapt/textbook/kalman.h"
#include "dsp/adapt/textbook/rls.h"
#include "dsp/adapt/textbook/transversal.h"
#include "host-test/tests/support/bare.h"
#include "host-test/tests/support/suite.h"

#define RATE 8000.0

enum {
    ORDER = 11,
    FRAMES = 300
};

static const double LAMBDA = 0.99;
static const double EXACT_DB = 180;

/* Moves the prior's mean to w-bar, and gives the filter the same. */
static void begin_from(Bare* bare, Equations* equations, uint32_t primary)
{
    const uint32_t references = bare->data->references;
    uint64_t seed = 5;
    for (uint32_t i = 0; i < equations->size; ++i) {
        const double weight = 0.1 * random_normal(&seed);
        bare->runner.filter.weights[primary][i % ORDER * references + i / ORDER] = weight;
        equations->right[i] = equations->matrix[i][i] * weight;
    }
}

static void assert_exact(Bare* bare, Equations* equations, uint32_t primary, size_t first)
{
    double expected[FRAMES];
    double w[DENSE_SIZE];
    double got[DENSE_SIZE];
    batch_estimates(equations, bare->data, primary, LAMBDA, first, expected);
    ck_assert(bare_run(bare, FRAMES, TICK));
    ck_assert_double_gt(
        agreement_db(bare->data->primary[primary], expected, bare->estimate[primary], first),
        EXACT_DB);
    equations_solve(equations, w);
    bare_weights(bare, primary, got);
    for (uint32_t i = 0; i < equations->size; ++i) {
        ck_assert_double_eq_tol(got[i], w[i], 1e-10);
    }
    bare_free(bare);
}

START_TEST(a_warm_start_gives_the_errors_and_weights_of_the_batch_solve)
{
    for (uint32_t channels = 1; channels <= MAX_CHANNELS; ++channels) {
        const Experiment data = experiment((Layout){RATE, channels, channels}, FRAMES, ORDER, -20);
        Equations* equations =
            equations_begin(channels, ORDER, BARE_DELTA, prior_taper(_i, LAMBDA));
        Bare bare = bare_make(&data, isa_select(), LAMBDA);
        begin_from(&bare, equations, channels - 1);
        bare_start(&bare, _i, ORDER, 0);
        assert_exact(&bare, equations, channels - 1, 0);
    }
}
END_TEST

START_TEST(the_fast_array_starts_exactly_on_a_full_delay_line)
{
    const uint32_t references = _i;
    const size_t first = 50;
    const Experiment data = experiment((Layout){RATE, 1, references}, FRAMES, ORDER, -20);
    Equations* equations = equations_begin(references, ORDER, BARE_DELTA, LAMBDA);
    Bare bare = bare_make(&data, isa_select(), LAMBDA);
    begin_from(&bare, equations, 0);

    /* The frame before the first counts as seen, without error. */
    double x[DENSE_SIZE];
    double w[DENSE_SIZE];
    regressor(&data, ORDER, first - 1, x);
    equations_solve(equations, w);
    equations_add(equations, 1, x, inner(w, x, equations->size));

    bare_start(&bare, ALGORITHM_FAST_ARRAY, ORDER, first);
    assert_exact(&bare, equations, 0, first);
}
END_TEST

/* With so little regularization the conversion factor begins near 1e-7. */
START_TEST(a_long_transversal_form_survives_a_bold_start)
{
    enum {
        LONG = 512,
        FIRST = 1000,
        END = 5000
    };
    const Experiment data = experiment((Layout){RATE, 1, 1}, END, ORDER, -60);
    for (int rescued = 0; rescued < 2; ++rescued) {
        Bare bare = bare_make(&data, isa_select(), 0.99999);
        bare.runner.filter.delta = 1e-7;
        bare.runner.filter.protect = true; /* or a standby would hide the drift */
        bare.runner.filter.broke = rescued;
        bare_start(&bare, _i, LONG, FIRST);
        ck_assert(bare_run(&bare, END, TICK));
        ck_assert_double_eq_tol(bare.estimate[0][END - 1], data.echo[0].samples[END - 1],
                                0.02 * LEVEL);
        bare_free(&bare);
    }
}
END_TEST

/* The conversion takes several calls at this order. */
START_TEST(a_long_lattice_gives_the_weights_of_a_transversal_form)
{
    enum {
        LONG = 256,
        END = 900
    };
    static double w[2][2 * LONG];
    const Experiment data = experiment((Layout){RATE, 1, 2}, END, LONG, -20);
    for (int i = 0; i < 2; ++i) {
        Bare bare = bare_make(&data, isa_select(), 0.9995);
        bare_start(&bare, i ? ALGORITHM_FTF : _i, LONG, 0);
        ck_assert(bare_run(&bare, END, TICK));
        bare_weights(&bare, 0, w[i]);
        bare_free(&bare);
    }
    for (int k = 0; k < 2 * LONG; ++k) {
        ck_assert_double_eq_tol(w[0][k], w[1][k], 1e-9);
    }
}
END_TEST

/* A memory of 1.5 N is too short for the feedback to hold the drift. */
START_TEST(a_rescue_keeps_the_error_exact)
{
    enum {
        END = 8000
    };
    static double expected[END];
    const double lambda = 1 - 1 / (1.5 * ORDER);
    const Experiment data = experiment((Layout){RATE, 1, 1}, END, ORDER, -20);
    batch_estimates(equations_begin(1, ORDER, BARE_DELTA, lambda), &data, 0, lambda, 0, expected);
    Bare bare = bare_make(&data, isa_select(), lambda);
    bare_start(&bare, _i, ORDER, 0);
    const Relay* relay = bare.runner.filter.state;
    int handovers = 0;
    for (size_t end = 100; end <= END; end += 100) {
        const void* lead = relay->lead;
        ck_assert(bare_run(&bare, end, TICK));
        handovers += relay->lead != lead;
    }
    ck_assert_int_ge(handovers, 2);
    ck_assert_double_gt(agreement_db(data.primary[0], expected, bare.estimate[0], 0), 100);
    bare_free(&bare);
}
END_TEST

/* Left alone, the silent reference's part of P would grow by 10^349. */
START_TEST(rls_stays_symmetric_and_does_not_wind_up)
{
    Experiment data = experiment((Layout){RATE, 1, 1}, 80000, ORDER, -20);
    data.references = 2;
    data.reference[1] = silence(RATE, 10);
    Bare bare = bare_make(&data, isa_select(), LAMBDA);
    bare_start(&bare, ALGORITHM_RLS, ORDER, 0);
    ck_assert(bare_run(&bare, 80000, TICK));
    Rls* rls = bare.runner.filter.state;
    for (uint32_t i = 0; i < 2 * ORDER; ++i) {
        ck_assert_double_lt(rls->scale * *rls_element(rls, i, i), i % 2 ? 1e11 : 1e3);
        for (uint32_t j = 0; j < i; ++j) {
            ck_assert_double_eq(*rls_element(rls, i, j), *rls_element(rls, j, i));
        }
    }
    bare_free(&bare);
}
END_TEST

/* The time update of x(i+1) = scale x(i), which the random walk does not have. */
static void transition(Filter* filter, double scale)
{
    Kalman* kalman = filter->state;
    for (uint32_t i = 0; i < ORDER; ++i) {
        filter->weights[0][i] *= scale;
        for (uint32_t j = 0; j < ORDER; ++j) {
            kalman->root[i][j] *= scale;
        }
    }
}

static void assert_same_covariance(const Kalman* kalman, Rls* rls)
{
    for (uint32_t i = 0; i < ORDER; ++i) {
        for (uint32_t j = 0; j < ORDER; ++j) {
            double predicted = 0;
            for (uint32_t k = 0; k < ORDER; ++k) {
                predicted += kalman->root[k][i] * kalman->root[k][j];
            }
            const double p = rls->scale * (*rls_element(rls, i, j) - rls->gain[i] * rls->gain[j]);
            ck_assert_double_eq_tol(LAMBDA * predicted, p, 1e-9);
        }
    }
}

/* Table 1 of Sayed and Kailath: RLS is the Kalman filter of x(i+1) = x(i) / sqrt(lambda), without
 * process noise, that observes y(i) = d(i) / sqrt(lambda)^i. */
START_TEST(kalman_and_rls_correspond_row_by_row)
{
    const double root = sqrt(LAMBDA);
    const Experiment data = experiment((Layout){RATE, 1, 1}, FRAMES, ORDER, -20);
    Bare direct = bare_make(&data, isa_select(), LAMBDA);
    Bare model = bare_make(&data, isa_select(), 1);
    bare_start(&direct, ALGORITHM_RLS, ORDER, 0);
    bare_start(&model, ALGORITHM_KALMAN, ORDER, 0);
    Filter* filter = &model.runner.filter;
    const Kalman* kalman = filter->state;
    Rls* rls = direct.runner.filter.state;
    transition(filter, 1 / root);

    for (int i = 0; i < 40; ++i) {
        const double d = data.primary[0].samples[i];
        ck_assert(bare_run(&direct, i + 1, 1));
        Frame frame = {.x = input_line_regressor(&direct.line), .desired = {d / pow(root, i)}};
        ck_assert(kalman_filter.step(filter, &frame));
        transition(filter, 1 / root);

        const double r = kalman->variance[0];
        ck_assert_double_eq_tol(frame.desired[0] - frame.estimate[0],
                                (d - direct.estimate[0][i]) / pow(root, i), 1e-12);
        ck_assert_double_eq_tol(1 / r, LAMBDA / rls->innovation, 1e-12);
        for (int k = 0; k < ORDER; ++k) {
            const double gain = kalman->gain[k] * sqrt(r) / root;
            ck_assert_double_eq_tol(root * gain / r,
                                    LAMBDA * rls->scale * rls->product[k] / rls->innovation, 1e-10);
            ck_assert_double_eq_tol(filter->weights[0][k],
                                    direct.runner.filter.weights[0][k] / pow(root, i + 1), 1e-12);
        }
        assert_same_covariance(kalman, rls);
    }
    bare_free(&direct);
    bare_free(&model);
}
END_TEST

/* From Moonen's slides on square-root RLS, which cut each figure to three decimals. */
START_TEST(givens_updating_gives_moonens_example)
{
    static const double u[4][3] = {{1, 6, 10}, {2, 7, -11}, {3, 8, 12}, {4, 9, -13}};
    static const double r[3][3] = {{5.477, 14.605, -5.112}, {0, 4.082, 8.981}, {0, 0, 20.668}};
    static const double q[4][3] = {
        {0.182, 0.816, 0.174}, {0.365, 0.408, -0.619}, {0.547, 0, 0.716}, {0.730, -0.408, -0.270}};

    /* An identity beside U comes out as Q'. */
    _Alignas(64) Row factor[3] = {{1e-9}, {0, 1e-9}, {0, 0, 1e-9}};
    for (int n = 0; n < 4; ++n) {
        _Alignas(64) Row row = {u[n][0], u[n][1], u[n][2]};
        row[3 + n] = 1;
        matrix_kernels(isa_select())->absorb(factor, 1, row, 0, 3, 3 + 4);
    }
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) {
            ck_assert_double_eq_tol(factor[i][j], r[i][j], 1e-3);
        }
        for (int n = 0; n < 4; ++n) {
            ck_assert_double_eq_tol(factor[i][3 + n], q[n][i], 1e-3);
        }
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, a_warm_start_gives_the_errors_and_weights_of_the_batch_solve,
                        ALGORITHM_RLS, ALGORITHM_FAST_ARRAY + 1);
    tcase_add_loop_test(tests, the_fast_array_starts_exactly_on_a_full_delay_line, 1, 3);
    tcase_add_loop_test(tests, a_long_lattice_gives_the_weights_of_a_transversal_form,
                        ALGORITHM_QRD_LATTICE, ALGORITHM_FAST_QR + 1);
    tcase_add_loop_test(tests, a_rescue_keeps_the_error_exact, ALGORITHM_FTF,
                        ALGORITHM_FAST_ARRAY + 1);
    tcase_add_loop_test(tests, a_long_transversal_form_survives_a_bold_start, ALGORITHM_FTF,
                        ALGORITHM_FAST_ARRAY + 1);
    tcase_add_test(tests, rls_stays_symmetric_and_does_not_wind_up);
    tcase_add_test(tests, kalman_and_rls_correspond_row_by_row);
    tcase_add_test(tests, givens_updating_gives_moonens_example);
    return "filters";
}
