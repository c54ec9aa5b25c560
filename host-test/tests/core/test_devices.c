/* Inputs as devices give them: odd levels, offsets, gaps, tones, leaks and distortion. */
#include "host-test/tests/support/room_call.h"
#include "host-test/tests/support/suite.h"

static double removed_from_clean_call(void)
{
    const Signal x = far_end(8);
    const Call call = call_played(x, in_room(x, 1), near_end(8));
    return call_removed(&call, 5, 8);
}

static Signal with_offset(Signal x, float offset)
{
    const Signal shifted = scaled(x, 0);
    for (size_t n = 0; n < x.frames; ++n) {
        shifted.samples[n] += offset;
    }
    return shifted;
}

static Signal clipped(Signal x, float top, float bottom)
{
    const Signal cut = scaled(x, 0);
    for (size_t n = 0; n < x.frames; ++n) {
        cut.samples[n] = fminf(fmaxf(x.samples[n], bottom), top);
    }
    return cut;
}

START_TEST(the_level_of_the_reference_does_not_matter)
{
    const Signal x = far_end(8);
    const Call call = call_played(scaled(x, _i ? 40 : -40), in_room(x, 1), near_end(8));
    ck_assert_double_eq_tol(call_removed(&call, 5, 8), removed_from_clean_call(), 1);
}
END_TEST

START_TEST(an_offset_on_both_inputs_does_not_matter)
{
    const Signal x = far_end(8);
    const Call call =
        call_played(with_offset(x, 0.1F), in_room(x, 1), with_offset(near_end(8), -0.06F));
    ck_assert_double_gt(call_removed(&call, 5, 8), removed_from_clean_call() - 4);
}
END_TEST

START_TEST(a_path_that_passes_a_small_offset_is_cancelled_whole)
{
    const Signal x = with_offset(far_end(6), 0.006F);
    const Call call = call_played(x, delayed(x, 0.002), hiss(6));
    ck_assert_double_gt(call_removed(&call, 4, 6), 40);
}
END_TEST

/* The loudest moments of five seconds are lost, and with them some 6 dB of what they would teach.
 */
START_TEST(clipping_leaves_the_path_unharmed)
{
    const Signal x = far_end(8);
    Call call = call_make(x, in_room(x, 1), near_end(8));
    call.run.primary[0] =
        spliced(clipped(call.run.primary[0], 0.15F, -0.15F), call.run.primary[0], 5);
    run_finish(&call.run);
    ck_assert_double_gt(call_removed(&call, 5.1, 8), 28.5);
}
END_TEST

/* The loudspeaker plays on through them, so only the time between the gaps can be cancelled. */
START_TEST(gaps_in_the_reference_leave_the_path_unharmed)
{
    const Signal x = far_end(8);
    Signal torn = x;
    for (int second = 1; second < 5; ++second) {
        torn = spliced(spliced(torn, silence(CALL_RATE, 8), second), x, second + 0.05);
    }
    const Call call = call_played(torn, in_room(x, 1), near_end(8));
    ck_assert_double_gt(call_removed(&call, 5, 8), removed_from_clean_call() - 6);
}
END_TEST

static Signal buzz(double seconds)
{
    const Signal x = silence(CALL_RATE, seconds);
    for (size_t n = 0; n < x.frames; ++n) {
        const double t = (double)n / CALL_RATE;
        x.samples[n] = (float)tanh(4 * sin(2 * M_PI * (50 * t + 0.02 * sin(t))));
    }
    return levelled(x);
}

static Signal chord(double seconds)
{
    return levelled(mixed(mixed(sine(CALL_RATE, seconds, 220), sine(CALL_RATE, seconds, 277.2)),
                          sine(CALL_RATE, seconds, 329.6)));
}

START_TEST(hum_and_held_notes_go_as_deep_as_speech)
{
    const Signal x = _i ? chord(10) : buzz(10);
    const Call call = call_played(x, levelled(in_room(x, 1)), near_end(10));
    ck_assert_double_gt(call_removed(&call, 7, 10), 35);
}
END_TEST

/* A sweep teaches each band for a moment only, so it takes several passes, and stays short of
 * the depth on speech. */
START_TEST(a_repeated_sweep_is_learned)
{
    const Signal x = silence(CALL_RATE, 16);
    for (size_t n = 0; n < x.frames; ++n) {
        const double t = fmod((double)n / CALL_RATE, 2);
        x.samples[n] = (float)(0.07 * sin(2 * M_PI * 100 * (exp(2 * t) - 1) / 2));
    }
    const Call call = call_played(x, in_room(x, 1), hiss(16));
    ck_assert_double_gt(call_removed(&call, 14, 16), 22);
}
END_TEST

START_TEST(with_no_echo_it_does_nothing_and_says_so)
{
    Call call = call_make(_i ? chord(8) : far_end(8), silence(CALL_RATE, 8), near_end(8));
    ck_assert_int_eq(run_until(&call.run, (size_t)CALL_RATE).status, STATUS_LEARNING);
    ck_assert_int_eq(run_finish(&call.run).status, STATUS_NO_ECHO);
    ck_assert_double_gt(call_intact(&call, 0, 8), 60);
}
END_TEST

START_TEST(a_faint_echo_is_removed_without_harm)
{
    const Signal x = far_end(12);
    const Call call = call_played(x, scaled(in_room(x, 1), -30), near_end(12));
    ck_assert_double_gt(call_removed(&call, 0, 4), -1);
    ck_assert_double_gt(call_removed(&call, 8, 12), 10);
}
END_TEST

/* Whatever of the talker is in the reference comes back through the path, 20 dB down. */
START_TEST(a_talker_who_leaks_into_the_reference_stays)
{
    const Signal x = far_end(10);
    const Signal leak = scaled(in_room(near_end(10), 5), -20);
    const Call call = call_played(mixed(x, leak), in_room(x, 1), near_end(10));
    ck_assert_double_gt(call_intact(&call, 4, 10), 16);
}
END_TEST

START_TEST(follows_a_limiter)
{
    const Signal x = far_end(10);
    const Signal echo = convolved(x, room(CALL_RATE, 0.01, 1));
    float peak = 0;
    for (size_t n = 0; n < echo.frames; ++n) {
        peak = fmaxf(fabsf(echo.samples[n]), peak * 0.9995F);
        echo.samples[n] *= 0.1F / fmaxf(peak, 0.1F);
    }
    const Call follower = call_played(x, echo, hiss(10));
    Call rigid = call_make(x, echo, hiss(10));
    rigid.run.settings.protect = false;
    run_finish(&rigid.run);
    ck_assert_double_gt(call_removed(&follower, 5, 10), call_removed(&rigid, 5, 10) + 4);
}
END_TEST

/* The curve is part of the path: a frozen restart from it cancels as deeply. */
START_TEST(learns_a_loudspeaker_that_clips)
{
    const Signal x = far_end(10);
    const Signal echo = delayed(in_room(clipped(x, 0.1F, _i ? -0.06F : -0.1F), 1), 0.1);
    const Call linear = call_played(x, echo, hiss(10));
    ck_assert_double_lt(call_removed(&linear, 7, 10), 15);

    Call bent = call_make(x, echo, hiss(10));
    bent.run.settings.nonlinear = true;
    run_until(&bent.run, x.frames);
    ck_assert_double_gt(call_removed(&bent, 7, 10), 30);

    const Path path = canceller_path(bent.run.canceller);
    canceller_restart(bent.run.canceller, &path);
    bent.run.next = 0;
    bent.run.settings.adapt = false;
    run_finish(&bent.run);
    ck_assert_double_gt(call_removed(&bent, 0, 2), 30);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, the_level_of_the_reference_does_not_matter, 0, 2);
    tcase_add_test(tests, an_offset_on_both_inputs_does_not_matter);
    tcase_add_test(tests, a_path_that_passes_a_small_offset_is_cancelled_whole);
    tcase_add_test(tests, clipping_leaves_the_path_unharmed);
    tcase_add_test(tests, gaps_in_the_reference_leave_the_path_unharmed);
    tcase_add_loop_test(tests, hum_and_held_notes_go_as_deep_as_speech, 0, 2);
    tcase_add_test(tests, a_repeated_sweep_is_learned);
    tcase_add_loop_test(tests, with_no_echo_it_does_nothing_and_says_so, 0, 2);
    tcase_add_test(tests, a_faint_echo_is_removed_without_harm);
    tcase_add_test(tests, a_talker_who_leaks_into_the_reference_stays);
    tcase_add_test(tests, follows_a_limiter);
    tcase_add_loop_test(tests, learns_a_loudspeaker_that_clips, 0, 2);
    return "devices";
}
