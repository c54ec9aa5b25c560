/* The adaptation control and the tracker: echoes that set in, stop, come back and change their
 * gain. */
#include "host-test/tests/support/room_call.h"
#include "host-test/tests/support/suite.h"

static Signal nothing(double seconds)
{
    return silence(CALL_RATE, seconds);
}

START_TEST(an_echo_that_comes_back_is_cancelled_at_once)
{
    const Signal x = far_end(11);
    const Signal echo = in_room(x, 1);
    const Call call =
        call_played(x, spliced(spliced(echo, nothing(11), 6), echo, 10), near_end(11));
    ck_assert_double_gt(call_intact(&call, 6.3, 10), 40);
    ck_assert_double_gt(call_removed(&call, 10.1, 11), 28);
}
END_TEST

/* Against the line's faint noise, the talker makes the echo seem far louder than it is. */
START_TEST(a_talker_who_speaks_first_does_not_mislead)
{
    const Signal x = spliced(scaled(white_noise(CALL_RATE, 5, 9), _i ? -50 : -40), far_end(5), 0.7);
    const Call call = call_played(x, in_room(x, 1), near_end(5));
    ck_assert_double_gt(call_removed(&call, 1.7, 3), 20);
}
END_TEST

START_TEST(a_loudspeaker_that_is_plugged_in_late_is_learned)
{
    const Signal x = far_end(13);
    const Call call = call_played(x, spliced(nothing(13), in_room(x, 1), 9), near_end(13));
    ck_assert_double_gt(call_intact(&call, 0, 9), 60);
    ck_assert_double_gt(call_removed(&call, 11, 13), 25);
}
END_TEST

/* Too slowly ever to fail, the path follows the fader down to nothing. */
START_TEST(a_path_that_has_faded_away_is_learned_anew)
{
    const Signal x = far_end(16);
    const Signal faded = in_room(x, 1);
    for (size_t n = 2 * (size_t)CALL_RATE; n < faded.frames; ++n) {
        faded.samples[n] *= expf(2 - (float)((double)n / CALL_RATE));
    }
    const Call call = call_played(x, spliced(faded, in_room(x, 2), 12),
                                  mixed(hiss(16), scaled(near_end(16), -10)));
    ck_assert_double_gt(call_removed(&call, 14, 16), 22);
}
END_TEST

/* Only process noise can follow so slow a change: it never stands out enough for a reset. */
START_TEST(a_room_that_keeps_changing_is_followed)
{
    const Signal x = far_end(16);
    const Signal echo = in_room(x, 1);
    const Signal other = in_room(x, 2);
    for (size_t n = 0; n < x.frames; ++n) {
        echo.samples[n] += (float)(0.01 * (double)n / CALL_RATE) * other.samples[n];
    }
    const Call call = call_played(x, echo, near_end(16));
    ck_assert_double_gt(call_removed(&call, 12, 16), 27);
}
END_TEST

START_TEST(a_compressor_is_followed_under_a_talker)
{
    const Signal x = far_end(10);
    const Signal played = scaled(x, 0);
    float power = 0;
    for (size_t n = 0; n < x.frames; ++n) {
        power += (x.samples[n] * x.samples[n] - power) / 160;
        played.samples[n] /= sqrtf(1 + power / 0.0016F);
    }
    const Call call = call_played(x, convolved(played, room(CALL_RATE, 0.02, 1)), near_end(10));
    ck_assert_double_gt(call_removed(&call, 6, 10), 19);
}
END_TEST

/* The treble comes and goes within a syllable, as behind a multiband limiter. */
static double removed_under_a_restless_colour(uint64_t seed)
{
    const Signal x = far_end(8);
    const Signal echo = in_room(x, seed);
    float low = 0;
    for (size_t n = 0; n < x.frames; ++n) {
        low += 0.25F * (echo.samples[n] - low);
        echo.samples[n] +=
            0.6F * sinf((float)(19 * (double)n / CALL_RATE)) * (echo.samples[n] - low);
    }
    const Call call = call_played(x, echo, hiss(8));
    return call_removed(&call, 5, 8);
}

/* One room alone varies by 3 dB with the moment at which the aligner happens to move its line. */
START_TEST(a_restless_colour_is_followed)
{
    double mean_db = 0;
    for (uint64_t seed = 1; seed <= 4; ++seed) {
        mean_db += removed_under_a_restless_colour(seed) / 4;
    }
    ck_assert_double_gt(mean_db, 16.5);
}
END_TEST

/* The loudspeaker cannot play the reference's loud bass, and the frozen path expects it. */
START_TEST(a_path_that_is_wrong_only_in_the_bass_is_not_subtracted)
{
    const Signal echo = scaled(white_noise(CALL_RATE, 2, 1), -10);
    Call call = call_make(mixed(echo, sine(CALL_RATE, 2, 60)), echo, hiss(2));
    const Path path = {.rate = CALL_RATE, .length = 1, .taps = {{(float[]){1}}}};
    canceller_restart(call.run.canceller, &path);
    call.run.settings.adapt = false;
    run_finish(&call.run);
    ck_assert_double_gt(call_removed(&call, 0.5, 2), -0.5);
}
END_TEST

/* The taps are 40 dB right, which is more than the bands can see. */
START_TEST(a_stored_path_is_bettered)
{
    const Signal x = white_noise(CALL_RATE, 4, 1);
    const Signal taps = room(CALL_RATE, 0.02, 1);
    const Signal stored = mixed(taps, scaled(room(CALL_RATE, 0.02, 2), -40));
    Call call = call_make(x, convolved(x, taps), nothing(4));
    canceller_restart(
        call.run.canceller,
        &(Path){.rate = CALL_RATE, .length = stored.frames, .taps = {{stored.samples}}});
    run_finish(&call.run);
    ck_assert_double_gt(call_removed(&call, 0, 3), 38);
    ck_assert_double_gt(call_removed(&call, 3, 4), 45);
}
END_TEST

START_TEST(two_equal_references_are_learned_as_fast_as_one)
{
    const Signal x = far_end(4);
    const Call mono = call_played(x, in_room(x, 1), near_end(4));
    Run twins = run_make((Layout){CALL_RATE, 1, 2}, 4);
    twins.settings = mono.run.settings;
    twins.reference[0] = twins.reference[1] = x;
    twins.primary[0] = mono.run.primary[0];
    run_finish(&twins);
    ck_assert_double_gt(above_error_db(mono.echo, twins.out[0], mono.wanted, 2, 4),
                        call_removed(&mono, 2, 4) - 1);
}
END_TEST

/* Above 6 kHz there is nothing, not even noise. */
static Signal narrowed(Signal x)
{
    const Signal taps = silence(x.rate, 0.004);
    for (size_t n = 0; n < taps.frames; ++n) {
        const double t = (double)n - (double)taps.frames / 2 + 0.5;
        const double window = pow(cos(M_PI * t / (double)taps.frames), 6);
        taps.samples[n] = (float)(window * sin(2 * M_PI * 5000 / x.rate * t) / (M_PI * t));
    }
    return convolved(x, taps);
}

START_TEST(a_call_at_48_khz_goes_as_deep_whether_its_treble_is_there_or_not)
{
    const double rate = 48000;
    const Signal far = voice(rate, 8, 1);
    const Signal near = mixed(voice(rate, 8, 2), scaled(white_noise(rate, 8, 3), -50));
    const Signal x = _i ? narrowed(far) : far;
    const Call call = call_played(x, in_room(x, 1), _i ? narrowed(near) : near);
    ck_assert_double_gt(call_removed(&call, 2, 4), 27);
    ck_assert_double_gt(call_removed(&call, 6, 8), 33);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, an_echo_that_comes_back_is_cancelled_at_once);
    tcase_add_loop_test(tests, a_talker_who_speaks_first_does_not_mislead, 0, 2);
    tcase_add_test(tests, a_loudspeaker_that_is_plugged_in_late_is_learned);
    tcase_add_test(tests, a_path_that_has_faded_away_is_learned_anew);
    tcase_add_test(tests, a_room_that_keeps_changing_is_followed);
    tcase_add_test(tests, a_compressor_is_followed_under_a_talker);
    tcase_add_test(tests, a_restless_colour_is_followed);
    tcase_add_test(tests, a_path_that_is_wrong_only_in_the_bass_is_not_subtracted);
    tcase_add_test(tests, a_stored_path_is_bettered);
    tcase_add_test(tests, two_equal_references_are_learned_as_fast_as_one);
    tcase_add_loop_test(tests, a_call_at_48_khz_goes_as_deep_whether_its_treble_is_there_or_not, 0,
                        2);
    return "control";
}
