#include "dsp/offline/fit.h"
#include "host-test/tests/support/least_squares.h"
#include "host-test/tests/support/suite.h"

#include <math.h>

#define RATE 8000.0

static const struct {
    FitProblem problem;
    size_t frames;
} CASES[] = {
    {{1, 1, 1, 1, 0.01}, 500},       {{1, 1, 7, 0.99, 0.01}, 1024},
    {{1, 1, 129, 1, 1e-6}, 5000},    {{1, 1, 64, 0.999, 10}, 2049},
    {{1, 1, 100, 0.995, 0.01}, 60},  {{1, 2, 1, 0.999, 0.01}, 3000},
    {{2, 1, 33, 0.9995, 0.1}, 3000}, {{2, 2, 67, 0.998, 0.01}, 4100},
};

/* Feeds the recording in two unequal blocks. */
static FitStatus fit_all(const FitProblem* problem, const Experiment* data, Fit** fit,
                         FitResult* result)
{
    ck_assert_int_eq(fit_new(problem, fit), FIT_OK);
    const size_t cuts[] = {0, data->primary[0].frames / 3, data->primary[0].frames};
    for (int i = 0; i < 2; ++i) {
        const float* primary[] = {data->primary[0].samples + cuts[i],
                                  data->primary[data->primaries - 1].samples + cuts[i]};
        const float* reference[] = {data->reference[0].samples + cuts[i],
                                    data->reference[1].samples + cuts[i]};
        fit_feed(*fit, primary, reference, cuts[i + 1] - cuts[i]);
    }
    return fit_solve(*fit, result);
}

static void solve_densely(const FitProblem* problem, const Experiment* data, uint32_t p, double w[])
{
    Equations* equations = equations_begin(problem->references, problem->order,
                                           problem->regularization, problem->lambda);
    for (size_t n = 0; n < data->primary[p].frames; ++n) {
        double x[DENSE_SIZE];
        regressor(data, problem->order, n, x);
        equations_add(equations, problem->lambda, x, data->primary[p].samples[n]);
    }
    equations_solve(equations, w);
}

START_TEST(matches_a_dense_solve)
{
    const FitProblem* problem = &CASES[_i].problem;
    const uint32_t order = problem->order;
    const uint32_t size = order * problem->references;
    const size_t frames = CASES[_i].frames;
    const Experiment data =
        experiment((Layout){RATE, problem->primaries, problem->references}, frames, order, -30);
    Fit* fit = NULL;
    FitResult result;
    ck_assert_int_eq(fit_all(problem, &data, &fit, &result), FIT_OK);

    double before = 0;
    double after = 0;
    for (uint32_t p = 0; p < problem->primaries; ++p) {
        double w[DENSE_SIZE];
        solve_densely(problem, &data, p, w);
        for (uint32_t i = 0; i < size; ++i) {
            ck_assert_double_eq_tol(result.taps[p][i / order][i % order], w[i],
                                    1e-7 * sqrt(inner(w, w, size)));
        }
        for (size_t n = 0; n < frames; ++n) {
            double x[DENSE_SIZE];
            regressor(&data, order, n, x);
            const double weight = pow(problem->lambda, (double)(frames - 1 - n));
            before += weight * pow(data.primary[p].samples[n], 2);
            after += weight * pow(data.primary[p].samples[n] - inner(w, x, size), 2);
        }
    }
    ck_assert_double_eq_tol(result.reduction_db, 10 * log10(before / after), 1e-6);
    fit_free(fit);
}
END_TEST

START_TEST(finds_a_long_room_from_a_voice_in_two_equal_references)
{
    const Signal x = voice(RATE, 10, 1);
    const Signal echo = convolved(x, room(RATE, 0.2, 2));
    const Experiment data = {1, 2, {x, x}, {echo}, {echo}};
    Fit* fit = NULL;
    FitResult result;
    ck_assert_int_eq(fit_all(&(FitProblem){1, 2, 2000, 1, 1e-6}, &data, &fit, &result), FIT_OK);
    const Signal out = mixed(convolved(x, (Signal){result.taps[0][0], 2000, RATE}),
                             convolved(x, (Signal){result.taps[0][1], 2000, RATE}));
    ck_assert_double_gt(above_error_db(echo, out, echo, 0, 10), 80);
    fit_free(fit);
}
END_TEST

static FitStatus status_of(FitProblem problem, Signal primary, Signal reference)
{
    const Experiment data = {1, 1, {reference, reference}, {primary}, {primary}};
    Fit* fit = NULL;
    FitResult result;
    const FitStatus status = fit_all(&problem, &data, &fit, &result);
    fit_free(fit);
    return status;
}

START_TEST(names_what_it_cannot_solve)
{
    Fit* fit = NULL;
    ck_assert_int_eq(fit_new(&(FitProblem){1, 1, 0, 1, 1}, &fit), FIT_BAD_PROBLEM);
    ck_assert_int_eq(fit_new(&(FitProblem){1, 3, 8, 1, 1}, &fit), FIT_BAD_PROBLEM);
    ck_assert_int_eq(fit_new(&(FitProblem){1, 1, 8, NAN, 1}, &fit), FIT_BAD_PROBLEM);
    ck_assert_int_eq(fit_new(&(FitProblem){1, 1, 200, 0.99, 1}, &fit), FIT_SHORT_MEMORY);
    ck_assert_ptr_null(fit);

    const FitProblem problem = {1, 1, 64, 0.99, 0.01};
    const Signal noise = white_noise(RATE, 1, 1);
    const Signal tone = sine(RATE, 1, RATE / 4);
    ck_assert_int_eq(status_of(problem, noise, silence(RATE, 1)), FIT_NO_REFERENCE);
    ck_assert_int_eq(status_of(problem, silence(RATE, 1), noise), FIT_NO_PRIMARY);
    ck_assert_int_eq(status_of(problem, noise, tone), FIT_SINGULAR);
    noise.samples[7990] = NAN;
    ck_assert_int_eq(status_of(problem, noise, noise), FIT_OK);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, matches_a_dense_solve, 0, sizeof CASES / sizeof *CASES);
    tcase_add_test(tests, finds_a_long_room_from_a_voice_in_two_equal_references);
    tcase_add_test(tests, names_what_it_cannot_solve);
    return "fit";
}
