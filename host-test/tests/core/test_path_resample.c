/* A resampled path has the same frequency response, delay included. */
#include "dsp/fir/path_resample.h"
#include "host-test/tests/support/signals.h"
#include "host-test/tests/support/suite.h"

#include <complex.h>
#include <math.h>

static double complex response(const Path* path, const float* taps, double hertz)
{
    const double complex turn = cexp(-2 * M_PI * I * hertz / path->rate);
    double complex sum = 0;
    for (uint32_t k = path->length; k-- > 0;) {
        sum = sum * turn + taps[k];
    }
    return sum * cexp(-2 * M_PI * I * hertz * path->delay / path->rate);
}

/* Over 80% of the band that both rates share. */
static double match_db(const Path* before, const Path* after, uint32_t primary, uint32_t reference)
{
    double power = 0;
    double error = 0;
    for (int i = 0; i <= 80; ++i) {
        const double hertz = i / 200.0 * fmin(before->rate, after->rate);
        const double complex wanted = response(before, before->taps[primary][reference], hertz);
        const double complex got = response(after, after->taps[primary][reference], hertz);
        power += pow(cabs(wanted), 2);
        error += pow(cabs(got - wanted), 2);
    }
    return 10 * log10(power / error);
}

static const struct {
    double from, to; /* Hz */
    double delay;    /* frames */
    double cut_s;    /* taken off the front of the room, whose first arrival is at 2 ms */
    double match_db;
} CASES[] = {
    {48000, 44100, 4800.25, 0, 80}, {44100, 96000, 300, 0, 80},    {192000, 8000, 9000, 0, 80},
    {8000, 192000, 100, 0, 80},     {48000, 44100, 0, 0, 80},      {48000, 44100, -240, 0, 80},
    {48000, 44100, 0, 0.0019, 40},  {48000, 96000, 0, 0.0019, 40},
};

START_TEST(keeps_the_response)
{
    Path before = {.rate = CASES[_i].from, .delay = CASES[_i].delay, .drift = 1e-4};
    const size_t cut = (size_t)(CASES[_i].cut_s * before.rate);
    for (uint32_t c = 0; c < 4; ++c) {
        const Signal taps = room(before.rate, 0.02, c);
        before.taps[c / 2][c % 2] = taps.samples + cut;
        before.length = (uint32_t)(taps.frames - cut);
    }
    Arena arena = {0};
    Path after = before;
    ck_assert(path_resample(&after, &(Layout){CASES[_i].to, 2, 2}, &arena));
    ck_assert_double_eq(after.rate, CASES[_i].to);
    ck_assert_double_eq(after.drift, before.drift);
    ck_assert_double_ge(after.delay / after.rate, fmin(0, before.delay / before.rate));
    for (uint32_t c = 0; c < 4; ++c) {
        ck_assert_double_gt(match_db(&before, &after, c / 2, c % 2), CASES[_i].match_db);
    }
    arena_free(&arena);
}
END_TEST

START_TEST(stays_within_the_longest_order_and_keeps_an_empty_path_empty)
{
    Arena arena = {0};
    Path path = {.rate = 48000, .length = _i ? MAX_ORDER_48K : 0};
    path.taps[0][0] = silence(MAX_ORDER_48K, 1).samples;
    ck_assert(path_resample(&path, &(Layout){96000, 1, 1}, &arena));
    ck_assert_uint_eq(path.length, _i ? 2 * MAX_ORDER_48K : 0);
    arena_free(&arena);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, keeps_the_response, 0, sizeof CASES / sizeof *CASES);
    tcase_add_loop_test(tests, stays_within_the_longest_order_and_keeps_an_empty_path_empty, 0, 2);
    return "path resampling";
}
