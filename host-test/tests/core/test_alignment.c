/* Delay, its jumps, clock drift, and a reference that comes late. */
#include "host-test/tests/support/room_call.h"
#include "host-test/tests/support/suite.h"

static const double FLIGHT_MS = 2; /* of every room's direct sound */

START_TEST(finds_the_delay_under_a_talker)
{
    const double delays[] = {0.04, 0.3, 0.99};
    const Signal x = far_end(10);
    Call call = call_make(x, delayed(in_room(x, 1), delays[_i]), near_end(10));
    ck_assert_double_eq_tol(run_finish(&call.run).lag_ms, 1000 * delays[_i] + FLIGHT_MS, 0.5);
    ck_assert_double_gt(call_removed(&call, 7, 10), 32);
}
END_TEST

/* Under a talker, learning the path again reaches about 20 dB in that time. */
START_TEST(shifts_the_path_when_the_delay_jumps)
{
    const double jumps[] = {0.3, -0.15, 256 / CALL_RATE, -128 / CALL_RATE};
    const Signal x = far_end(11);
    const Signal echo = in_room(x, 1);
    Call call =
        call_make(x, spliced(delayed(echo, 0.2), delayed(echo, 0.2 + jumps[_i]), 8), near_end(11));
    ck_assert_double_eq_tol(run_finish(&call.run).lag_ms, 200 + 1000 * jumps[_i] + FLIGHT_MS, 0.5);
    ck_assert_double_gt(call_removed(&call, 9.2, 11), 29);
}
END_TEST

START_TEST(removes_the_drift_between_two_clocks)
{
    const double drifts[] = {200, -200, 30, -8};
    const Signal x = far_end(16);
    Call call = call_make(x, drifted(delayed(in_room(x, 1), 0.03), drifts[_i]), near_end(16));
    ck_assert_double_eq_tol(run_finish(&call.run).drift_ppm, drifts[_i], 2);
    ck_assert_double_gt(call_removed(&call, 12, 16), 30);
}
END_TEST

/* The bands may fit what is left of the new path in the filter, and so hold a path that is known.
 */
START_TEST(a_new_room_at_another_delay_is_found_while_the_clocks_drift)
{
    const double jumps[] = {-0.009, -0.014, -0.03, 0.1};
    const Signal x = far_end(14);
    const Signal echo =
        spliced(delayed(in_room(x, 1), 0.15), delayed(in_room(x, 2), 0.15 + jumps[_i]), 7);
    Call call = call_played(x, drifted(echo, 80), hiss(14));
    ck_assert_double_gt(call_removed(&call, 12, 14), 35);
}
END_TEST

START_TEST(one_clock_shows_no_drift)
{
    const Signal x = far_end(10);
    Call call = call_make(x, delayed(in_room(x, 1), 0.03), near_end(10));
    ck_assert_double_eq(run_finish(&call.run).drift_ppm, 0);
}
END_TEST

START_TEST(lookahead_waits_for_a_late_reference)
{
    const Signal x = far_end(8);
    Call call = call_make(delayed(x, 0.015), in_room(x, 1), near_end(8));
    call.run.settings.lookahead_ms = 25;
    const Report report = run_finish(&call.run);
    ck_assert_uint_eq(report.latency, 400);
    ck_assert_double_eq_tol(report.lag_ms, FLIGHT_MS - 15, 0.5);
    call.wanted = delayed(call.wanted, 0.025);
    ck_assert_double_gt(call_removed(&call, 6, 8), 32);
}
END_TEST

static Signal clicks(double seconds)
{
    const Signal x = sine(CALL_RATE, seconds, 1000);
    for (size_t n = 0; n < x.frames; ++n) {
        x.samples[n] *= 8 * expf(-(float)(n % 6400) / 80);
    }
    return x;
}

/* A click track matches itself a whole beat later just as well. */
START_TEST(a_periodic_reference_does_not_move_the_delay)
{
    const Signal x = clicks(12);
    Call call = call_make(x, scaled(in_room(x, 1), -15), near_end(12));
    for (size_t second = 3; second < 12; ++second) {
        ck_assert_double_lt(run_until(&call.run, second * (size_t)CALL_RATE).lag_ms, 50);
    }
    run_finish(&call.run);
    ck_assert_double_gt(call_removed(&call, 6, 12), 15);
}
END_TEST

/* No path can be learned before the line has locked, so the first guess must come from the skew. */
START_TEST(a_large_drift_is_found_under_a_talker)
{
    const Signal x = far_end(10);
    Call call = call_make(x, drifted(delayed(in_room(x, 1), 0.03), _i ? 800 : -560), near_end(10));
    ck_assert_double_eq_tol(run_finish(&call.run).drift_ppm, _i ? 800 : -560, 10);
    ck_assert_double_gt(call_removed(&call, 7, 10), 32);
}
END_TEST

START_TEST(a_microphone_that_sways_is_followed)
{
    const Signal x = far_end(12);
    const Call call = call_played(x, swayed(delayed(in_room(x, 1), 0.002), 10, 0.2), near_end(12));
    ck_assert_double_gt(call_removed(&call, 7, 12), 29);
}
END_TEST

START_TEST(a_click_track_is_removed_while_the_head_sways)
{
    const Signal x = clicks(14);
    const Signal echo = swayed(scaled(delayed(in_room(x, 1), 0.002), -15), 5, 0.3);
    const Call call = call_played(x, echo, near_end(14));
    ck_assert_double_gt(call_removed(&call, 7, 14), 17);
}
END_TEST

/* By the end the echo is 3 ms later than at first, or has jumped. */
START_TEST(a_replay_begins_at_the_delay_that_the_audio_began_with)
{
    const Signal x = far_end(10);
    const Signal echo = delayed(in_room(x, 1), 0.05);
    Call call =
        call_make(x, _i < 2 ? drifted(echo, 300) : spliced(echo, delayed(echo, 0.04), 6), hiss(10));
    run_until(&call.run, x.frames);
    const double first = call_removed(&call, 0, 2);

    const Path path = canceller_path(call.run.canceller);
    canceller_restart(call.run.canceller, &path);
    call.run.next = 0;
    call.run.settings.adapt = _i != 1;
    run_until(&call.run, 2 * (size_t)CALL_RATE);
    canceller_free(call.run.canceller);
    ck_assert_double_gt(call_removed(&call, 0, 2), first + 25);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, finds_the_delay_under_a_talker, 0, 3);
    tcase_add_loop_test(tests, shifts_the_path_when_the_delay_jumps, 0, 4);
    tcase_add_loop_test(tests, removes_the_drift_between_two_clocks, 0, 4);
    tcase_add_loop_test(tests, a_new_room_at_another_delay_is_found_while_the_clocks_drift, 0, 4);
    tcase_add_test(tests, one_clock_shows_no_drift);
    tcase_add_test(tests, lookahead_waits_for_a_late_reference);
    tcase_add_test(tests, a_periodic_reference_does_not_move_the_delay);
    tcase_add_loop_test(tests, a_large_drift_is_found_under_a_talker, 0, 2);
    tcase_add_test(tests, a_microphone_that_sways_is_followed);
    tcase_add_test(tests, a_click_track_is_removed_while_the_head_sways);
    tcase_add_loop_test(tests, a_replay_begins_at_the_delay_that_the_audio_began_with, 0, 3);
    return "alignment";
}
