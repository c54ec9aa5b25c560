/* What the bleed job makes of people at a table, and of all that happens there. */
#include "host-test/tests/support/meeting.h"
#include "host-test/tests/support/suite.h"

static const double RATE = 8000;
static const double ROOM_S = 0.2;
static const double LEAK_DB = -14;
static const double TURN_S = 1.5;
static const double CHANGE_S = 12; /* by when two people's leaks are well learned */
static const double END_S = 21;

static Meeting podcast(uint32_t count)
{
    Signal voices[MAX_MICROPHONES];
    for (uint32_t i = 0; i < count; ++i) {
        voices[i] = voice_in_turn(RATE, END_S, i, count, TURN_S);
    }
    return meeting_of(voices, count, ROOM_S, LEAK_DB);
}

/* Two microphones that hold only their own sound. */
static Meeting pair_of(Signal left, Signal right)
{
    const Signal nothing = scaled(left, -INFINITY);
    return (Meeting){.count = 2, .own = {left, right}, .bleed = {nothing, nothing}};
}

static BleedReport play(Meeting* meeting)
{
    meeting_mix(meeting);
    Debleeder* job = debleeder_new(RATE, meeting->count);
    meeting_play(meeting, job, 0, meeting->in[0].frames);
    const BleedReport report = debleeder_report(job);
    debleeder_free(job);
    return report;
}

static void turn_up(Meeting* meeting, uint32_t i, double decibels, double from, double to)
{
    Signal* const parts[] = {&meeting->own[i], &meeting->bleed[i]};
    for (int k = 0; k < 2; ++k) {
        *parts[k] = spliced(spliced(*parts[k], scaled(*parts[k], decibels), from), *parts[k], to);
    }
}

/* One melody for every player, each a few cents out of tune. */
static Signal player(uint64_t seed)
{
    const Signal x = silence(RATE, END_S);
    uint64_t melody = 1;
    double phase = 0;
    double step = 0;
    for (size_t n = 0; n < x.frames; ++n) {
        if (n % (size_t)(0.7 * RATE) == 0) {
            const double semitones =
                floor(12 * random_uniform(&melody)) + 0.04 * random_normal(&seed);
            step = 2 * M_PI * 196 * exp2(semitones / 12) / RATE;
        }
        phase += step;
        for (int k = 1; k <= 8; ++k) {
            x.samples[n] += (float)(sin(k * phase) / k);
        }
    }
    return levelled(x);
}

START_TEST(each_voice_leaves_the_other_microphones)
{
    Meeting meeting = podcast(3);
    const BleedReport report = play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, 5, CHANGE_S), 18);
    ck_assert_double_gt(meeting_removed_db(&meeting, CHANGE_S, END_S), 30);
    ck_assert_uint_eq(report.latency, 0);
    for (uint32_t from = 0; from < 3; ++from) {
        ck_assert_double_eq(report.leak_db[from][from], NO_LEAK_DB);
        ck_assert_double_eq(report.leak_db[from][3], NO_LEAK_DB);
        ck_assert_double_eq_tol(report.leak_db[from][(from + 1) % 3], LEAK_DB, 4);
    }
    /* The second seat has the last turn. */
    ck_assert_double_lt(report.reduction_db[1], 3);
    ck_assert_double_gt(report.reduction_db[2], 15);
}
END_TEST

START_TEST(microphones_that_hear_nothing_of_each_other_keep_their_bits)
{
    Meeting meeting = pair_of(voice(RATE, END_S, 1), voice(RATE, END_S, 2));
    const BleedReport report = play(&meeting);
    ck_assert_mem_eq(meeting.out[0].samples, meeting.in[0].samples,
                     meeting.in[0].frames * sizeof(float));
    ck_assert_double_eq(report.leak_db[1][0], NO_LEAK_DB);
}
END_TEST

START_TEST(a_late_guest_harms_no_one_and_is_then_learned)
{
    Signal voices[3];
    for (uint32_t i = 0; i < 3; ++i) {
        voices[i] = voice_in_turn(RATE, END_S, i, 3, TURN_S);
    }
    voices[2] = spliced(silence(RATE, END_S), voices[2], CHANGE_S);
    Meeting meeting = meeting_of(voices, 3, ROOM_S, LEAK_DB);
    const BleedReport report = play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, 8, CHANGE_S), 25);
    ck_assert_double_gt(meeting_removed_db(&meeting, END_S - 4.5, END_S), 20);
    ck_assert_double_eq_tol(report.leak_db[2][0], LEAK_DB, 4);
}
END_TEST

/* By a switch, and by a fader that leaves a trace. */
START_TEST(a_muted_microphone_is_silent_and_keeps_its_paths)
{
    const double back = CHANGE_S + 3.1;
    Meeting meeting = podcast(2);
    turn_up(&meeting, 1, _i ? -70 : -(double)INFINITY, CHANGE_S + 0.7, back);
    play(&meeting);
    ck_assert_double_gt(
        above_error_db(meeting.own[0], meeting.out[1], meeting.in[1], CHANGE_S + 0.72, back), 70);
    ck_assert_double_gt(meeting_removed_db(&meeting, back + 0.4, back + 3), 25);
}
END_TEST

START_TEST(a_change_of_gain_is_followed_without_learning_anew)
{
    Meeting meeting = podcast(2);
    turn_up(&meeting, 1, _i ? -12 : 9, CHANGE_S, END_S);
    const BleedReport report = play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, CHANGE_S + 3, CHANGE_S + 6), 24);
    ck_assert_double_eq_tol(report.leak_db[0][1] - report.leak_db[1][0], _i ? -24 : 18, 5);
}
END_TEST

/* Its bleed is then louder than the voice in its own microphone. */
START_TEST(a_microphone_with_far_more_gain_is_cleaned_too)
{
    Meeting meeting = podcast(2);
    turn_up(&meeting, 1, 20, 0, END_S);
    play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, END_S - 6, END_S), 25);
}
END_TEST

START_TEST(a_far_louder_voice_leaves_the_quiet_one_whole)
{
    const Signal voices[] = {scaled(voice_in_turn(RATE, END_S, 0, 2, TURN_S), 20),
                             voice_in_turn(RATE, END_S, 1, 2, TURN_S)};
    Meeting meeting = meeting_of(voices, 2, ROOM_S, LEAK_DB);
    play(&meeting);
    ck_assert_double_gt(meeting_intact_db(&meeting, CHANGE_S, END_S), 28);
}
END_TEST

/* The same signal twice, a source that is panned, and a spaced pair with its source off centre. */
START_TEST(a_stereo_pair_is_left_alone)
{
    const double lags[] = {0, 0, 0.001};
    const double gains[] = {0, -10, -3};
    const Signal source = voice(RATE, END_S, 1);
    const Signal other = scaled(delayed(source, lags[_i]), gains[_i]);
    const Signal tail = scaled(convolved(source, leak_between(RATE, ROOM_S, 0, 1)), -20);
    Meeting meeting = pair_of(source, _i ? mixed(other, tail) : other);
    play(&meeting);
    ck_assert_double_gt(meeting_intact_db(&meeting, 0, END_S), 60);
}
END_TEST

START_TEST(learned_leaks_rest_while_both_inputs_carry_one_signal)
{
    Meeting meeting = podcast(2);
    const Signal both = voice(RATE, END_S, 9);
    for (uint32_t i = 0; i < 2; ++i) {
        meeting.own[i] = spliced(meeting.own[i], both, CHANGE_S);
        meeting.bleed[i] = spliced(meeting.bleed[i], silence(RATE, END_S), CHANGE_S);
    }
    play(&meeting);
    ck_assert_double_gt(meeting_intact_db(&meeting, CHANGE_S + 1, END_S), 60);
}
END_TEST

/* Nothing tells their leaks from their own sound, so the best is to do no harm. */
START_TEST(players_in_unison_are_not_taken_for_bleed)
{
    Meeting meeting = meeting_of((Signal[]){player(2), player(3)}, 2, ROOM_S, LEAK_DB);
    play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, 0, END_S), -1);
}
END_TEST

START_TEST(leaks_that_are_known_stay_removed_in_unison)
{
    Signal sources[2];
    for (uint32_t i = 0; i < 2; ++i) {
        sources[i] = spliced(voice_in_turn(RATE, END_S, i, 2, TURN_S), player(2 + i), CHANGE_S);
    }
    Meeting meeting = meeting_of(sources, 2, ROOM_S, LEAK_DB);
    play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, CHANGE_S + 1, END_S), 22);
}
END_TEST

START_TEST(microphones_that_are_moved_are_learned_again)
{
    Meeting meeting = podcast(2);
    for (uint32_t i = 0; i < 2; ++i) {
        const Signal leak = scaled(leak_between(RATE, ROOM_S, 3 + i, 5), LEAK_DB);
        meeting.bleed[i] = spliced(meeting.bleed[i], convolved(meeting.own[!i], leak), CHANGE_S);
    }
    play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, END_S - 3, END_S), 20);
}
END_TEST

/* By 7 mm a second. */
START_TEST(a_head_that_keeps_moving_is_followed)
{
    Meeting meeting = podcast(2);
    for (uint32_t i = 0; i < 2; ++i) {
        meeting.bleed[i] = drifted(meeting.bleed[i], 20);
    }
    play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, CHANGE_S, END_S), 15);
}
END_TEST

/* A reflection that is stronger than the direct sound makes the leak's path begin before lag 0. */
START_TEST(a_microphone_that_hears_its_own_source_late_is_still_a_reference)
{
    Meeting meeting = podcast(2);
    for (uint32_t i = 0; i < 2; ++i) {
        meeting.own[i] = mixed(scaled(meeting.own[i], -3), delayed(meeting.own[i], 0.00075));
    }
    play(&meeting);
    ck_assert_double_gt(meeting_removed_db(&meeting, CHANGE_S, END_S), 10);
}
END_TEST

START_TEST(looking_ahead_removes_what_no_causal_filter_can)
{
    Meeting meeting = podcast(2);
    for (uint32_t i = 0; i < 2; ++i) {
        meeting.own[i] = mixed(scaled(meeting.own[i], -6), delayed(meeting.own[i], 0.002));
    }
    play(&meeting);
    const double causal_db = meeting_removed_db(&meeting, CHANGE_S, END_S);

    BleedSettings settings = DEFAULT_BLEED_SETTINGS;
    settings.distant = true;
    Debleeder* job = debleeder_new(RATE, 2);
    debleeder_configure(job, &settings);
    meeting_play(&meeting, job, 0, meeting.in[0].frames);
    for (uint32_t i = 0; i < 2; ++i) {
        meeting.own[i] = delayed(meeting.own[i], debleeder_report(job).latency / RATE);
    }
    debleeder_free(job);
    ck_assert_double_gt(meeting_removed_db(&meeting, CHANGE_S, END_S), causal_db + 6);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, each_voice_leaves_the_other_microphones);
    tcase_add_test(tests, microphones_that_hear_nothing_of_each_other_keep_their_bits);
    tcase_add_test(tests, a_late_guest_harms_no_one_and_is_then_learned);
    tcase_add_loop_test(tests, a_muted_microphone_is_silent_and_keeps_its_paths, 0, 2);
    tcase_add_loop_test(tests, a_change_of_gain_is_followed_without_learning_anew, 0, 2);
    tcase_add_test(tests, a_microphone_with_far_more_gain_is_cleaned_too);
    tcase_add_test(tests, a_far_louder_voice_leaves_the_quiet_one_whole);
    tcase_add_loop_test(tests, a_stereo_pair_is_left_alone, 0, 3);
    tcase_add_test(tests, learned_leaks_rest_while_both_inputs_carry_one_signal);
    tcase_add_test(tests, players_in_unison_are_not_taken_for_bleed);
    tcase_add_test(tests, leaks_that_are_known_stay_removed_in_unison);
    tcase_add_test(tests, microphones_that_are_moved_are_learned_again);
    tcase_add_test(tests, a_head_that_keeps_moving_is_followed);
    tcase_add_test(tests, a_microphone_that_hears_its_own_source_late_is_still_a_reference);
    tcase_add_test(tests, looking_ahead_removes_what_no_causal_filter_can);
    return "bleed";
}
