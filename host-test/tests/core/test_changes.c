/* What people do during a call: move, turn knobs, mute, fall silent, and play stereo. */
#include "host-test/tests/support/room_call.h"
#include "host-test/tests/support/suite.h"

START_TEST(recovers_from_a_move)
{
    const Signal x = far_end(12);
    const Call call = call_played(x, spliced(in_room(x, 1), in_room(x, 2), 6), hiss(12));
    ck_assert_double_gt(call_removed(&call, 8, 9), 28);
    ck_assert_double_gt(call_removed(&call, 11, 12), 40);
}
END_TEST

START_TEST(follows_the_volume_under_a_talker)
{
    const Signal x = far_end(10);
    const Signal echo = in_room(x, 1);
    const Call call = call_played(x, spliced(echo, scaled(echo, _i ? -8 : 6), 7), near_end(10));
    ck_assert_double_gt(call_removed(&call, 8, 10), 26);
}
END_TEST

/* A switch leaves digital silence, or the converter's own noise. */
START_TEST(keeps_the_path_through_a_muted_microphone)
{
    const Signal x = far_end(16);
    const Signal muted = _i ? scaled(hiss(16), -10) : silence(CALL_RATE, 16);
    const Signal echo = in_room(x, 1);
    const Call call = call_played(x, spliced(spliced(echo, silence(CALL_RATE, 16), 7), echo, 14),
                                  spliced(spliced(near_end(16), muted, 7), near_end(16), 14));
    ck_assert_double_gt(above_error_db(echo, call.run.out[0], muted, 7.1, 14), 50);
    ck_assert_double_gt(call_removed(&call, 14.2, 16), 32);
}
END_TEST

START_TEST(keeps_the_path_while_the_far_end_is_silent_for_minutes)
{
    const Signal talk = far_end(130);
    const Signal x = mixed(spliced(spliced(talk, silence(CALL_RATE, 130), 8), talk, 128),
                           scaled(white_noise(CALL_RATE, 130, 5), -65));
    const Call call = call_played(x, in_room(x, 1), near_end(130));
    ck_assert_double_gt(call_intact(&call, 9, 128), 65);
    ck_assert_double_gt(call_removed(&call, 128, 130), 32);
}
END_TEST

/* Each reference has a room of its own to each primary. */
static void assert_stereo_removed(uint32_t primaries, Signal left, Signal right, double from)
{
    const double seconds = (double)left.frames / CALL_RATE;
    Run run = run_make((Layout){CALL_RATE, primaries, 2}, seconds);
    const Signal wanted = near_end(seconds);
    Signal echo[MAX_CHANNELS];
    run.settings.order = 4096;
    run.reference[0] = left;
    run.reference[1] = right;
    for (uint32_t p = 0; p < primaries; ++p) {
        echo[p] = mixed(in_room(left, 1 + p), in_room(right, 3 + p));
        run.primary[p] = mixed(echo[p], wanted);
    }
    run_finish(&run);
    for (uint32_t p = 0; p < primaries; ++p) {
        ck_assert_double_gt(above_error_db(echo[p], run.out[p], wanted, from, seconds), 26);
    }
}

START_TEST(two_loudspeakers_play_different_parts)
{
    assert_stereo_removed(1 + _i, far_end(12), voice(CALL_RATE, 12, 7), 9);
}
END_TEST

START_TEST(left_equals_right)
{
    assert_stereo_removed(1, far_end(8), far_end(8), 5);
}
END_TEST

START_TEST(the_panning_changes)
{
    const Signal x = far_end(13);
    assert_stereo_removed(1, spliced(x, scaled(x, -12), 6), spliced(scaled(x, -12), x, 6), 10);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, recovers_from_a_move);
    tcase_add_loop_test(tests, follows_the_volume_under_a_talker, 0, 2);
    tcase_add_loop_test(tests, keeps_the_path_through_a_muted_microphone, 0, 2);
    tcase_add_test(tests, keeps_the_path_while_the_far_end_is_silent_for_minutes);
    tcase_add_loop_test(tests, two_loudspeakers_play_different_parts, 0, 2);
    tcase_add_test(tests, left_equals_right);
    tcase_add_test(tests, the_panning_changes);
    return "changes";
}
