/* Whole calls with suppression, as the far end hears them: from the first word, on devices that
 * leave nothing to subtract, on a headset, and in a noisy room. */
#include "host-test/tests/support/room_call.h"
#include "host-test/tests/support/suite.h"

#include <string.h>

static const double LATENCY_S = 0.01;

static Signal quiet(double seconds)
{
    return silence(CALL_RATE, seconds);
}

/* Phrases with pauses between them, as a person speaks. */
static Signal phrases(Signal talk, double period_s)
{
    const Signal paused = scaled(talk, 0);
    for (size_t n = 0; n < talk.frames; ++n) {
        const double phase = fmod((double)n / talk.rate / period_s, 1);
        paused.samples[n] *= (float)fmin(1, fmax(0, 8 * sin(M_PI * phase / 0.7)));
    }
    return paused;
}

/* Plays the call, and puts the output back in step with the input. */
static Report play(Call* call, double suppress_db)
{
    call->run.settings.suppress_db = suppress_db;
    const Report report = run_finish(&call->run);
    const Signal out = call->run.out[0];
    memmove(out.samples, out.samples + report.latency,
            (out.frames - report.latency) * sizeof(float));
    return report;
}

static Call suppressed(Signal reference, Signal echo, Signal wanted)
{
    Call call = call_make(reference, echo, wanted);
    play(&call, 40);
    return call;
}

/* The echo on a device whose delay wobbles by milliseconds, so that no filter fits it. */
static Signal wobbling_echo(Signal far, double lag_s)
{
    const Signal played = scaled(far, 0);
    for (size_t n = 0; n < far.frames; ++n) {
        const double t = (double)n / far.rate;
        const double at = far.rate * (t - lag_s - 0.004 * (2 + sin(7 * t) + sin(17 * t)));
        const size_t whole = (size_t)fmax(at, 0);
        const float part = (float)(at - floor(at));
        played.samples[n] =
            at < 0 ? 0 : (1 - part) * far.samples[whole] + part * far.samples[whole + 1];
    }
    return in_room(played, 4);
}

/* The far end's line, which hisses a little. */
static Signal on_a_line(Signal far)
{
    return mixed(far, scaled(white_noise(CALL_RATE, (double)far.frames / CALL_RATE, 9), -35));
}

START_TEST(the_first_word_is_suppressed)
{
    const double starts_s[] = {0, 1, 6};
    const double start = starts_s[_i];
    const Signal far = on_a_line(delayed(far_end(start + 1.1), start));
    const Call call = suppressed(far, delayed(in_room(far, 4), 0.04 * (1 + _i)), hiss(start + 1.1));
    ck_assert_double_gt(call_removed(&call, start, start + 1), 25);
}
END_TEST

START_TEST(an_echo_with_no_linear_path_is_suppressed_and_the_status_says_so)
{
    const double lags_s[] = {0, 0.3, 0.95};
    const Signal far = phrases(far_end(8), 1.3);
    const Signal echo = wobbling_echo(far, lags_s[_i]);
    Call plain = call_make(far, echo, hiss(8));
    Call call = call_make(far, echo, hiss(8));
    ck_assert_int_ne(play(&plain, 0).status, STATUS_SUPPRESSING);
    ck_assert_double_lt(call_removed(&plain, 6, 8), 3);
    ck_assert_int_eq(play(&call, 40).status, STATUS_SUPPRESSING);
    ck_assert_double_gt(call_removed(&call, 6, 8 - LATENCY_S), 25);
}
END_TEST

/* Doing nothing would score 0 dB, and muting less. */
START_TEST(a_voice_passes_over_an_echo_with_no_linear_path)
{
    const Signal far = phrases(far_end(14), 1.3);
    const Signal wanted = mixed(hiss(14), spliced(quiet(14), phrases(near_end(14), 1.9), 6));
    const Call call = suppressed(far, wobbling_echo(far, 0.1), wanted);
    ck_assert_double_gt(call_removed(&call, 8, 14 - LATENCY_S), 3);
}
END_TEST

START_TEST(a_knock_does_not_let_such_an_echo_through)
{
    const Signal knock = scaled(white_noise(CALL_RATE, 5, 5), 6);
    for (size_t n = 0; n < knock.frames; ++n) {
        knock.samples[n] *= (float)exp(-(double)n / (0.02 * CALL_RATE));
    }
    const Signal echo = mixed(wobbling_echo(far_end(5), 0.1), delayed(knock, 4));
    const Call call = suppressed(far_end(5), echo, hiss(5));
    ck_assert_double_gt(call_removed(&call, 4.1, 4.6), 25);
}
END_TEST

START_TEST(a_loudspeaker_that_is_switched_on_later_is_found)
{
    const Signal far = phrases(far_end(9), 1.3);
    const Call call = suppressed(far, spliced(quiet(9), wobbling_echo(far, 0.2), 3), hiss(9));
    ck_assert_double_gt(call_removed(&call, 7.5, 9 - LATENCY_S), 25);
}
END_TEST

START_TEST(a_headset_is_left_alone_after_two_seconds)
{
    const Signal talker = mixed(voice(CALL_RATE, 7, 20 + _i), hiss(7));
    Call call = call_make(voice(CALL_RATE, 7, 30 + _i), quiet(7), talker);
    ck_assert_int_eq(play(&call, 40).status, STATUS_NO_ECHO);
    ck_assert_double_gt(call_intact(&call, 2, 7 - LATENCY_S), 60);
}
END_TEST

START_TEST(double_talk_in_a_clean_room_loses_little)
{
    const Signal echo = in_room(far_end(10), 4);
    const Signal talker = mixed(hiss(10), phrases(near_end(10), 1.9));
    const Call plain = call_played(far_end(10), echo, talker);
    Call call = call_make(far_end(10), echo, talker);
    ck_assert_int_eq(play(&call, 40).status, STATUS_CANCELLING);
    ck_assert_double_gt(call_removed(&plain, 6, 10), 35);
    ck_assert_double_gt(call_removed(&call, 6, 10 - LATENCY_S), call_removed(&plain, 6, 10) - 3);
}
END_TEST

/* The far end talks from 3 s to 7 s and from 12 s on. Returns the span in dB between the loudest
 * and the softest quarter second of the output, from 5 s on, and their mean against the room's
 * noise. */
static double pumping_db(bool hissing_line, double* mean_db)
{
    const Signal talk = delayed(far_end(15), 3);
    const Signal turns = spliced(spliced(talk, quiet(15), 7), talk, 12);
    const Signal far = hissing_line ? on_a_line(turns) : turns;
    const Signal noise = scaled(white_noise(CALL_RATE, 15, 6), -25);
    const Call call = suppressed(far, in_room(far, 4), noise);
    double least = INFINITY;
    double most = -INFINITY;
    for (int quarter = 20; quarter < 59; ++quarter) {
        const double level =
            -above_error_db(noise, call.run.out[0], quiet(15), quarter / 4.0, (quarter + 1) / 4.0);
        least = fmin(least, level);
        most = fmax(most, level);
    }
    *mean_db = (least + most) / 2;
    return most - least;
}

START_TEST(the_noise_keeps_one_level_through_both_turns)
{
    double mean_db = 0;
    ck_assert_double_lt(pumping_db(_i, &mean_db), 2.5);
    ck_assert_double_eq_tol(mean_db, _i ? -14 : 0, 1.5);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, the_first_word_is_suppressed, 0, 3);
    tcase_add_loop_test(tests, an_echo_with_no_linear_path_is_suppressed_and_the_status_says_so, 0,
                        3);
    tcase_add_test(tests, a_voice_passes_over_an_echo_with_no_linear_path);
    tcase_add_test(tests, a_knock_does_not_let_such_an_echo_through);
    tcase_add_test(tests, a_loudspeaker_that_is_switched_on_later_is_found);
    tcase_add_loop_test(tests, a_headset_is_left_alone_after_two_seconds, 0, 4);
    tcase_add_test(tests, double_talk_in_a_clean_room_loses_little);
    tcase_add_loop_test(tests, the_noise_keeps_one_level_through_both_turns, 0, 2);
    return "calls";
}
