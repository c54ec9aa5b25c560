/* Finding the reference in the primary, judged by the findings and by what is then removed. */
#include "host-test/tests/support/suite.h"
#include "host-test/tests/support/whole_take.h"

#include <math.h>

#define RATE 8000.0
#define SECONDS 8.0
#define ARRIVAL_S 0.002

/* Two voices, which seldom pause together, and nothing near the Nyquist frequency. */
static Signal song(double seconds)
{
    return levelled(without_rumble(mixed(voice(RATE, seconds, 1), voice(RATE, seconds, 2))));
}

static Signal in_room(Signal played)
{
    return convolved(played, room(RATE, 0.2, 3));
}

static CleanFindings removes(Signal echo, Signal reference, double least_db)
{
    const Signal near = noisy_voice(RATE, SECONDS, 4);
    const WholeTake take = cleaned(mixed(echo, near), reference);
    ck_assert_int_eq(take.findings.verdict, VERDICT_FOUND);
    ck_assert_double_gt(above_error_db(echo, take.kept[0], near, 0, SECONDS), least_db);
    return take.findings;
}

START_TEST(finds_an_offset_either_way)
{
    const double offset = _i ? 21.3 : -3.1;
    const Signal x = song(30);
    const CleanFindings found = removes(cut_from(in_room(x), offset, SECONDS), x, 30);
    ck_assert_uint_eq(found.passage_count, 1);
    ck_assert_double_eq_tol(found.offset_s, offset - ARRIVAL_S, 1e-3);
    const CleanPoint last = found.points[found.point_count - 1];
    ck_assert_double_eq_tol(last.reference_s - last.primary_s, offset - ARRIVAL_S, 1e-3);
    ck_assert_int_eq(isnan(found.points[0].reference_s) != 0, offset < 0);
}
END_TEST

START_TEST(follows_another_speed)
{
    const double ppm = _i ? 19000 : -19000;
    const Signal x = song(10);
    const CleanFindings found = removes(cut_from(in_room(drifted(x, ppm)), 1, SECONDS), x, 22);
    ck_assert_double_eq_tol(found.speed, 1 / (1 + ppm * 1e-6), 2e-5);
}
END_TEST

START_TEST(follows_wow)
{
    const double depth = 0.001;
    const Signal x = song(SECONDS);
    const Signal played = silence(RATE, SECONDS);
    for (int n = 32; n < (int)x.frames - 32; ++n) {
        const double place = n + depth * RATE / (2 * M_PI) * sin(2 * M_PI * n / RATE);
        for (int k = n - 30; k <= n + 30; ++k) {
            const double u = M_PI * (k - place) + 1e-9;
            played.samples[n] += (float)(x.samples[k] * sin(u) / u * pow(cos(u / 64), 2));
        }
    }
    ck_assert_double_eq_tol(removes(in_room(played), x, 22).wow, depth / sqrt(2), 2e-4);
}
END_TEST

/* The room rings on after a pause or a skip, but not after the recorder's own cut. */
START_TEST(places_a_break_to_the_sample)
{
    const Signal x = song(14);
    const Signal start = cut_from(x, 0, SECONDS);
    const Signal echoes[] = {
        in_room(
            spliced(spliced(start, silence(RATE, SECONDS), 3), cut_from(x, -1.5, SECONDS), 4.5)),
        in_room(spliced(start, cut_from(x, 5, SECONDS), 4.5)),
        spliced(in_room(start), cut_from(in_room(x), 0.7, SECONDS), 4.5),
    };
    const CleanFindings found = removes(echoes[_i], x, 30);
    ck_assert_uint_eq(found.passage_count, 2);
    ck_assert_double_eq_tol(found.passages[1].start_s, 4.5, 0.01);
}
END_TEST

/* The recorder has dropped 0.4 s on each side of as little, under a loud voice. */
START_TEST(finds_a_short_passage_between_two_cuts)
{
    const Signal x = song(10);
    const Signal heard = convolved(x, room(RATE, 0.5, 3));
    const Signal echo =
        spliced(spliced(cut_from(heard, 0, SECONDS), cut_from(heard, 0.4, SECONDS), 3.5),
                cut_from(heard, 0.8, SECONDS), 3.9);
    ck_assert_uint_eq(removes(scaled(echo, -6), x, 30).passage_count, 3);
}
END_TEST

static Signal looped(double seconds)
{
    const Signal bar = song(2);
    const Signal x = silence(RATE, seconds);
    for (size_t n = 0; n < x.frames; ++n) {
        x.samples[n] = bar.samples[n % bar.frames];
    }
    return x;
}

START_TEST(tells_the_repeats_of_a_loop_apart)
{
    const Signal verse = spliced(silence(RATE, 30), voice(RATE, 30, 7), 16);
    const Signal x = mixed(looped(30), verse);
    const CleanFindings found = removes(cut_from(in_room(x), 12.5, SECONDS), x, 30);
    ck_assert_uint_eq(found.passage_count, 1);
    ck_assert_double_eq_tol(found.offset_s, 12.5, 0.01);
}
END_TEST

START_TEST(takes_a_hint_or_an_order)
{
    const Signal x = looped(40);
    WholeTake take = {
        .primary = {mixed(cut_from(in_room(x), 20.5, SECONDS), noisy_voice(RATE, SECONDS, 4))},
        .reference = {x},
        .options = {.offset_kind = _i ? OFFSET_FORCED : OFFSET_HINTED, .offset_s = 20.6},
    };
    const CleanJob job = whole_take_job(&take);
    ck_assert_int_eq(whole_take_run(&take, &job), CLEAN_OK);
    ck_assert_double_eq_tol(take.findings.offset_s, 20.5, 0.01);
}
END_TEST

START_TEST(hears_a_pair_that_cancels_in_the_mix)
{
    const Signal x = song(20);
    const Signal inverse = scaled(x, 0);
    for (size_t n = 0; n < x.frames; ++n) {
        inverse.samples[n] = -x.samples[n];
    }
    WholeTake take = {.primary = {cut_from(in_room(x), 11, 4)}, .reference = {x, inverse}};
    const CleanJob job = whole_take_job(&take);
    ck_assert_int_eq(whole_take_run(&take, &job), CLEAN_OK);
    ck_assert_double_gt(take.findings.reduction_db, 30);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, finds_an_offset_either_way, 0, 2);
    tcase_add_loop_test(tests, follows_another_speed, 0, 2);
    tcase_add_test(tests, follows_wow);
    tcase_add_loop_test(tests, places_a_break_to_the_sample, 0, 3);
    tcase_add_test(tests, finds_a_short_passage_between_two_cuts);
    tcase_add_test(tests, tells_the_repeats_of_a_loop_apart);
    tcase_add_loop_test(tests, takes_a_hint_or_an_order, 0, 2);
    tcase_add_test(tests, hears_a_pair_that_cancels_in_the_mix);
    return "sync";
}
