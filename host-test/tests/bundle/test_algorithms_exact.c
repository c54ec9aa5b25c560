/* With `protect` and `align` off, `out` is the a priori error of the textbook. */
#include "host-test/tests/bundle/support/pool.h"
#include "host-test/tests/support/least_squares.h"

#include <string.h>

#define RATE POOL_RATE

enum {
    FRAMES = 3000,
    PROJECTION_RANK = 4
};

static const float DELTA = 0.02F;
static const float STEP = 0.4F;
static const double EXACT_DB = 90;

typedef struct {
    int variant;
    uint32_t order;
    float forgetting;
} Case;

static const Case CASES[] = {
    {MONO, 1, 1e-30F},  {MONO, 1, 0.99F},       {MONO, 2, 1e-10F},  {MONO, 7, 1e-3F},
    {MONO, 16, 1},      {MONO, 33, 0.5F},       {MONO, 31, 1e-7F},  {STEREO_REF, 1, 1e-10F},
    {STEREO_REF, 5, 1}, {STEREO_REF, 12, 0.1F}, {STEREO, 9, 0.99F},
};

static double lambda_of(Case c)
{
    return pow(c.forgetting, 10 / RATE);
}

static Experiment data_of(Case c)
{
    return experiment(variant(c.variant, RATE), FRAMES, c.order, -30);
}

static Instance* assert_output(Algorithm algorithm, Case c, const Experiment* data, uint32_t p,
                               const double expected[])
{
    const Layout layout = variant(c.variant, RATE);
    Scene scene = {.layout = layout, .echo = {data->echo[0]}};
    memcpy(scene.reference, data->reference, sizeof data->reference);
    memcpy(scene.primary, data->primary, sizeof data->primary);
    scene = retake(scene);

    Instance* instance = pool_start(layout, algorithm);
    set(instance, "protect", 0);
    set(instance, "align", 0);
    set(instance, "order", (float)c.order);
    set(instance, "forgetting", c.forgetting);
    set(instance, "regularization", DELTA);
    set(instance, "step", STEP);
    play(instance, &scene, 0, duration(&scene));

    double got[FRAMES];
    for (size_t n = 0; n < FRAMES; ++n) {
        got[n] = (double)data->primary[p].samples[n] - scene.out[p].samples[n];
    }
    const double decibels = agreement_db(data->primary[p], expected, got, 0);
    ck_assert_msg(decibels > EXACT_DB, "algorithm %d agrees to %.1f dB", algorithm, decibels);
    return instance;
}

START_TEST(algorithms_1_to_7_match_a_batch_solve_at_every_frame)
{
    const Case c = CASES[_i];
    const Experiment data = data_of(c);
    for (uint32_t p = 0; p < data.primaries; ++p) {
        double expected[FRAMES];
        double solved_for = 0;
        for (Algorithm algorithm = ALGORITHM_RLS; algorithm <= ALGORITHM_FAST_ARRAY; ++algorithm) {
            const double taper = prior_taper(algorithm, lambda_of(c));
            if (taper != solved_for) {
                batch_estimates(equations_begin(data.references, c.order, DELTA, taper), &data, p,
                                lambda_of(c), 0, expected);
                solved_for = taper;
            }
            assert_output(algorithm, c, &data, p, expected);
        }
    }
}
END_TEST

/* The window is the memory that the plugin reports. */
START_TEST(the_sliding_window_matches_a_batch_solve_at_every_frame)
{
    static const Case cases[] = {{MONO, 1, 1e-30F}, {MONO, 16, 1e-10F}, {STEREO, 5, 1e-3F}};
    const Case c = cases[_i];
    const Experiment data = data_of(c);
    const uint32_t p = data.primaries - 1;
    const size_t window = (size_t)lround(1 / (1 - lambda_of(c)));
    double expected[FRAMES];
    for (size_t n = 0; n < FRAMES; ++n) {
        Equations* equations = equations_begin(data.references, c.order, DELTA, 1);
        expected[n] = window_estimate(equations, &data, p, n, window);
    }
    Instance* instance = assert_output(ALGORITHM_SLIDING_WINDOW, c, &data, p, expected);
    ck_assert_double_eq_tol(instance_get(instance, "memory") * RATE, window, 0.5);
    set(instance, "forgetting", 1);
    float* const none[MAX_CHANNELS] = {0};
    instance_run(instance, none, none, none, 0);
    ck_assert_double_eq_tol(instance_get(instance, "memory") * RATE, 12000, 0.5);
}
END_TEST

/* The references for 8 to 11, written straight from their formulas. */
typedef struct {
    const Experiment* data;
    Case c;
    uint32_t size;
    const float* d;
    double w[DENSE_SIZE];
    double p[DENSE_SIZE][DENSE_SIZE];
} Plain;

typedef void Update(Plain* plain, size_t n, const double x[], double error);

static void add(Plain* plain, double scale, const double x[])
{
    for (uint32_t i = 0; i < plain->size; ++i) {
        plain->w[i] += scale * x[i];
    }
}

/* The Riccati recursion. The taps take their turns to walk, from both ends of the interleaved
 * references. */
static void kalman(Plain* plain, size_t n, const double x[], double error)
{
    const uint32_t size = plain->size;
    const size_t turn = n % size;
    double gain[DENSE_SIZE] = {0};
    for (uint32_t i = 0; i < size; ++i) {
        plain->p[i][i] += n == 0 ? 1.0 / DELTA : 0;
        gain[i] = inner(plain->p[i], x, size);
    }
    const double variance = 1 + inner(gain, x, size);
    add(plain, error / variance, gain);
    for (uint32_t i = 0; i < size; ++i) {
        for (uint32_t j = 0; j < size; ++j) {
            plain->p[i][j] -= gain[i] * gain[j] / variance;
        }
    }
    const uint32_t references = plain->data->references;
    const size_t place = turn % 2 ? size - 1 - turn / 2 : turn / 2;
    const size_t walker = place % references * plain->c.order + place / references;
    plain->p[walker][walker] += size * pow((1 - lambda_of(plain->c)) / LEVEL, 2);
}

static void affine_projection(Plain* plain, size_t n, const double x[], double error)
{
    (void)x, (void)error;
    double columns[PROJECTION_RANK][DENSE_SIZE] = {0};
    Equations* equations = equations_begin(1, PROJECTION_RANK, DELTA, 1);
    for (size_t i = 0; i < PROJECTION_RANK && i <= n; ++i) {
        regressor(plain->data, plain->c.order, n - i, columns[i]);
        equations->right[i] = plain->d[n - i] - inner(plain->w, columns[i], plain->size);
        for (size_t j = 0; j <= i; ++j) {
            equations->matrix[i][j] += inner(columns[i], columns[j], plain->size);
        }
    }
    double g[PROJECTION_RANK];
    equations_solve(equations, g);
    for (int i = 0; i < PROJECTION_RANK; ++i) {
        add(plain, STEP * g[i], columns[i]);
    }
}

static void nlms(Plain* plain, size_t n, const double x[], double error)
{
    (void)n;
    add(plain, STEP * error / (DELTA + inner(x, x, plain->size)), x);
}

static void lms(Plain* plain, size_t n, const double x[], double error)
{
    (void)n;
    add(plain, STEP * error, x);
}

START_TEST(algorithms_8_to_11_match_their_formulas)
{
    static Update* const updates[] = {kalman, affine_projection, nlms, lms};
    static Plain plain;
    const Case c = CASES[_i];
    const Experiment data = data_of(c);
    const uint32_t p = data.primaries - 1;
    for (Algorithm algorithm = ALGORITHM_KALMAN; algorithm <= ALGORITHM_LMS; ++algorithm) {
        double expected[FRAMES];
        plain = (Plain){
            .data = &data, .c = c, .size = c.order * data.references, .d = data.primary[p].samples};
        for (size_t n = 0; n < FRAMES; ++n) {
            double x[DENSE_SIZE];
            regressor(&data, c.order, n, x);
            expected[n] = inner(plain.w, x, plain.size);
            updates[algorithm - ALGORITHM_KALMAN](&plain, n, x, plain.d[n] - expected[n]);
        }
        assert_output(algorithm, c, &data, p, expected);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    pool_serve(tests);
    const int cases = sizeof CASES / sizeof *CASES;
    tcase_add_loop_test(tests, algorithms_1_to_7_match_a_batch_solve_at_every_frame, 0, cases);
    tcase_add_loop_test(tests, algorithms_8_to_11_match_their_formulas, 0, cases);
    tcase_add_loop_test(tests, the_sliding_window_matches_a_batch_solve_at_every_frame, 0, 3);
    return "exact algorithms";
}
